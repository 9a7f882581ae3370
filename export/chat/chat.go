// Package chat reads transcripts in CHAT, the format of CHILDES and TalkBank.
//
// Start at [Read]. main_tier.go reads the words of an utterance, and mor.go their morphology and relations.
package chat

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"
	"unicode"

	"github.com/prosody/prosody/export/internal/findings"
	"github.com/prosody/prosody/internal/text/textfile"
	"github.com/prosody/prosody/transcript"
)

// Read returns a transcript's participants, utterances and words, with the tiers
// %wor, %mor (or %xmor) and %gra. Other dependent tiers become an utterance's notes.
//
// A dependent tier that does not fit its utterance gets a warning, and its items are tied to no word.
func Read(r io.Reader) (t *transcript.Transcript, warnings []string, err error) {
	p := &parser{Transcript: new(transcript.Transcript)}
	text, err := p.faults.Text(r)
	if err != nil {
		return nil, nil, err
	}
	var pending []line // an utterance and its dependent tiers
	for l, err := range lines(text) {
		switch {
		case err != nil:
			return nil, nil, err
		case l.name[0] == '%' && pending == nil:
			p.faults.Addf(l.number, "%.20s follows no utterance, and is left out", l.name)
		case l.name[0] == '%':
			pending = append(pending, l)
		case l.name[0] == '*':
			p.utterance(pending)
			pending = []line{l}
		default:
			p.header(l)
		}
	}
	p.utterance(pending)
	if len(p.Utterances) == 0 {
		return nil, nil, errors.New("line 1: no utterance follows; in CHAT each starts with a star, a speaker and a colon")
	}
	if p.begun && !p.ended {
		p.faults.Addf(pending[0].number, "no @End follows; check that the file is not cut short")
	}
	return p.Transcript, p.faults.Warnings(), nil
}

type parser struct {
	*transcript.Transcript
	faults       findings.List
	begun, ended bool
}

// A line is a header or a tier, with the lines that continue it.
type line struct {
	number     int
	name, text string
}

func lines(text string) iter.Seq2[line, error] {
	return func(yield func(line, error) bool) {
		var current line
		var parts []string
		flush := func() bool {
			current.text = strings.TrimSpace(strings.Join(parts, " "))
			return current.name == "" || yield(current, nil)
		}
		number := 0
		for raw := range strings.Lines(text) {
			number++
			trimmed := strings.TrimSpace(raw)
			name, rest, hasColon := strings.Cut(trimmed, ":")
			isTier := hasColon && len(name) > 1 && (name[0] == '*' || name[0] == '%') && !strings.ContainsAny(name, " \t")
			switch {
			case trimmed == "":
			case isTier || raw[0] == '@' || trimmed[0] == '@' && unicode.IsUpper(rune((trimmed + " ")[1])):
				if !flush() {
					return
				}
				current = line{number: number, name: name}
				parts = []string{strings.TrimSpace(rest)}
			case (raw[0] == '\t' || raw[0] == ' ') && current.name != "":
				parts = append(parts, trimmed)
			default:
				yield(line{}, fmt.Errorf("line %d: %.30q is no header, utterance or tier; "+
					"start it with @, with *SPEAKER: or with %%tier:, or with a tab to continue the line above", number, trimmed))
				return
			}
		}
		flush()
	}
}

func (p *parser) header(l line) {
	switch strings.ToLower(l.name) {
	case "@begin":
		p.begun = true
	case "@end":
		p.ended = true
	case "@media":
		p.Media = mediaName(l.text)
	case "@participants":
		for entry := range strings.SplitSeq(l.text, ",") {
			if words := strings.Fields(entry); len(words) > 1 {
				last := len(words) - 1
				p.Participants = append(p.Participants,
					transcript.Participant{Code: words[0], Name: strings.Join(words[1:last], " "), Role: words[last]})
			}
		}
	}
}

// Media returns the name of the recording that the start of a transcript gives, or "".
func Media(head []byte) string {
	text, _ := textfile.Decode(head)
	for l, err := range lines(text) {
		if err == nil && strings.EqualFold(l.name, "@media") {
			return mediaName(l.text)
		}
	}
	return ""
}

func mediaName(header string) string {
	name, _, _ := strings.Cut(header, ",")
	return strings.Trim(name, "\" \t")
}

// utterance takes a main tier and those that depend on it.
func (p *parser) utterance(tiers []line) {
	if tiers == nil {
		return
	}
	u, slots := p.mainTier(tiers[0])
	named := map[string]line{}
	var notes []string
	for _, l := range tiers[1:] {
		name := strings.ToLower(l.name)
		if _, repeated := named[name]; !repeated && slices.Contains([]string{"%mor", "%xmor", "%gra", "%xgra", "%wor", "%xwor"}, name) {
			named[name] = l
		} else {
			notes = append(notes, l.name+": "+l.text)
		}
	}
	// A tier marked x is the user's own, and stands in only where the usual one is missing.
	take := func(name string) line {
		if own := named["%x"+name]; own.name != "" && named["%"+name].name != "" {
			notes = append(notes, own.name+": "+own.text)
		}
		return cmp.Or(named["%"+name], named["%x"+name])
	}
	p.wordTimes(take("wor"), u.Range)
	first := len(p.Morphs)
	p.morphology(take("mor"), u.Speaker, slots)
	gra := take("gra")
	if !p.relations(gra, first) {
		notes = append(notes, gra.name+": "+gra.text)
	}
	u.Span = cmp.Or(u.Span, p.SpanOf(u.Range))
	u.Notes = strings.ReplaceAll(strings.Join(notes, "\n"), bulletMark, "•")
	p.Utterances = append(p.Utterances, u)
}

// wordTimes takes the times of a %wor tier, in which a bullet follows each word that has one.
func (p *parser) wordTimes(l line, tokens transcript.Range) {
	var words []transcript.Token
	afterWord := false
	for item := range items(l.text) {
		span, isBullet := p.bullet(l, item)
		switch {
		case isBullet && afterWord:
			words[len(words)-1].Span = span
			afterWord = false
		case !isBullet && item[0] != '[' && item != ">":
			token := tokenOf(item)
			afterWord = token.Kind != "" && token.Kind != transcript.Punctuation && token.Kind != transcript.Omitted
			if afterWord {
				words = append(words, token)
			}
		}
	}
	if strays := p.Time(tokens, words); strays > 0 {
		p.faults.Addf(l.number, "%d of the words in %s are not in the utterance, so their times are not used", strays, l.name)
	}
}
