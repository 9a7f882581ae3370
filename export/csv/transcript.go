package csv

import (
	"strconv"
	"strings"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/internal/text/table"
	"github.com/prosody/prosody/transcript"
)

// transcriptSheets calls add with each level of a transcript that it has. Times that are not known are empty.
func transcriptSheets(t *transcript.Transcript, add func(level string, s sheet)) {
	row := func(s transcript.Span, texts ...string) []string {
		cells := []string{"", ""}
		if s.Timed {
			cells = []string{decimal.Short(s.Start, decimal.TimePlaces), decimal.Short(s.End, decimal.TimePlaces)}
		}
		for _, text := range texts {
			cells = append(cells, table.Text(text))
		}
		return cells
	}
	units := func(level string, units []transcript.Unit) {
		if len(units) > 0 {
			add(level, sheet{strings.Fields("start end who type gloss text"), rowsOf(units, func(u transcript.Unit) []string {
				return row(u.Span, u.Speaker, u.Type, u.Gloss, u.Text)
			})})
		}
	}
	units("utterances", t.Utterances)
	units("acts", t.Acts)
	add("tokens", sheet{strings.Fields("start end who kind text retraced"), rowsOf(t.Tokens, func(k transcript.Token) []string {
		return row(k.Span, k.Speaker, string(k.Kind), k.Text, strconv.FormatBool(k.Retraced))
	})})
	if len(t.Morphs) > 0 {
		header := strings.Fields("start end who word class tag lemma features relation code")
		add("mor", sheet{header, rowsOf(t.Morphs, func(m transcript.Morph) []string {
			return row(t.SpanOf(m.Range), m.Speaker, t.WordsOf(m.Range), m.Class, m.Tag, m.Lemma, m.Features, m.Relation, m.Code)
		})})
	}
}

// TierFile returns NAME.tiers.csv, with a row for each label on the user's own tiers.
func TierFile(a *prosody.Annotation) export.File {
	return export.File{Name: a.Name + ".tiers.csv", Write: tierRows(a.Tiers).write}
}

func tierRows(tiers []align.Tier) sheet {
	rows := func(yield func([]string) bool) {
		for _, tier := range tiers {
			for _, item := range tier.Items {
				start, end := decimal.Short(item.Start, decimal.TimePlaces), decimal.Short(item.End, decimal.TimePlaces)
				if item.Label != "" && !yield([]string{table.Text(tier.Name), start, end, table.Text(item.Label)}) {
					return
				}
			}
		}
	}
	return sheet{strings.Fields("tier start end label"), rows}
}
