package csv

import (
	"bytes"
	"io"
	"strings"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/internal/settings"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/internal/text/table"
	"github.com/prosody/prosody/label"
	"github.com/prosody/prosody/stylize"
)

// ReadTargets reads a table of MOMEL targets, such as NAME.momel.csv. The
// annotation's settings say how they were coded, if the table does.
func ReadTargets(r io.Reader) (*prosody.Annotation, error) {
	text, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	targets, err := stylize.ReadPoints(bytes.NewReader(text))
	if err != nil {
		return nil, err
	}
	return &prosody.Annotation{Momel: targets, Settings: settingsOfTargets(text)}, nil
}

// settingsOfTargets finds them in the first row that has a method.
func settingsOfTargets(text []byte) string {
	const (
		method = 2 + iota // the indices of the columns below
		key
		span
	)
	rows, err := table.Read(bytes.NewReader(text),
		table.Column{Names: []string{"time"}, Numeric: true},
		table.Column{Names: []string{"f0"}, Numeric: true},
		table.Column{Names: []string{"method"}, Optional: true},
		table.Column{Names: []string{"key"}, Numeric: true, Optional: true},
		table.Column{Names: []string{"span"}, Numeric: true, Optional: true})
	for err == nil && rows.Has(method) && rows.Next() {
		switch mode := stylize.MomelMode(rows.Text(method)); {
		case mode == stylize.MomelSteady && rows.Number(key) > 0 && rows.Number(span) > 0:
			register := label.INTSINTOptions{Key: rows.Number(key), Span: rows.Number(span)}
			return settings.Settings{Momel: stylize.MomelOptions{Mode: mode}, Register: register}.String()
		case mode != "" && (stylize.MomelOptions{Mode: mode}).Validate() == nil:
			return settings.Settings{Momel: stylize.MomelOptions{Mode: mode}}.String()
		}
	}
	return ""
}

// ReadTones reads NAME.intsint.csv. It keeps the key, the span and the tones,
// which someone may have corrected, and codes the targets that have no tone.
func ReadTones(r io.Reader) (*prosody.Annotation, error) {
	text, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	a, err := ReadTargets(bytes.NewReader(text))
	if err != nil {
		return nil, err
	}
	tones, register, err := toneColumns(bytes.NewReader(text))
	if err != nil {
		return nil, err
	}
	register.Steady = a.Coding().Steady
	coding := label.CodeINTSINT(a.Momel, register)
	for i, target := range coding.Tones {
		if tone, given := tones[decimal.Microseconds(target.Time)]; given {
			coding.Tones[i].Tone = tone
		}
	}
	for i, decoded := range coding.Decode() {
		coding.Tones[i].Decoded = decoded.F0
	}
	a.INTSINT = coding
	return a, nil
}

// toneColumns returns the tones by their time in microseconds, and the first key and span that are given.
func toneColumns(r io.Reader) (tones map[int64]label.Tone, register label.INTSINTOptions, err error) {
	const (
		time = iota // the indices of the columns below
		tone
		key
		span
	)
	rows, err := table.Read(r,
		table.Column{Names: []string{"time"}, Numeric: true},
		table.Column{Names: []string{"tone"}, Optional: true},
		table.Column{Names: []string{"key"}, Numeric: true, Optional: true},
		table.Column{Names: []string{"span"}, Numeric: true, Optional: true})
	if err != nil {
		return nil, register, err
	}
	if unit := rows.Unit(time); rows.Has(tone) && strings.HasPrefix(unit, "m") {
		rows.Failf("the times of tones are in %s; give them in seconds", unit)
	}
	tones = map[int64]label.Tone{}
	for rows.Next() {
		if symbol := label.Tone(strings.ToUpper(rows.Text(tone))); symbol.Valid() {
			tones[decimal.Microseconds(rows.Number(time))] = symbol
		} else if symbol != "" {
			rows.Failf("%.20q is not a tone; use T, M, B, H, S, L, U or D, or leave it empty", symbol)
		}
		if hz := rows.Number(key); register.Key == 0 && hz > 0 {
			register.Key = hz
		}
		if octaves := rows.Number(span); register.Span == 0 && octaves > 0 {
			register.Span = octaves
		}
	}
	if rows.Err() != nil {
		return nil, register, rows.Err()
	}
	return tones, register, register.Validate()
}
