package level

import (
	"math"

	"github.com/prosody/prosody/transcript"
)

// The levels of a transcript have no tiers here, as completing an annotation adds them to the user's own.

var (
	utterances = unitLevel("utterances", func(t *transcript.Transcript) []transcript.Unit { return t.Utterances })
	acts       = unitLevel("acts", func(t *transcript.Transcript) []transcript.Unit { return t.Acts })
)

// transcriptLevel returns a level with a row for each of some items, whose columns follow its times.
func transcriptLevel[T any](name string, items func(*transcript.Transcript) []T, span func(*transcript.Transcript, T) transcript.Span, columns ...Column) *Level {
	return &Level{
		Name: name, Table: name, Columns: append([]Column{StartColumn, EndColumn}, columns...),
		Count: func(v *View) int {
			if v.Transcript == nil {
				return Absent
			}
			return countOrAbsent(items(v.Transcript))
		},
		Row: func(v *View, i int) Row {
			if s := span(v.Transcript, items(v.Transcript)[i]); s.Timed {
				return Row{Start: s.Start, End: s.End}
			}
			return Row{Start: math.NaN(), End: math.NaN()}
		},
	}
}

const whoHelp = "its speaker"

func unitLevel(name string, units func(*transcript.Transcript) []transcript.Unit) *Level {
	text := func(name, help string, of func(*transcript.Unit) string) Column {
		return TextColumn(name, help, func(v *View, r *Row) string { return of(&units(v.Transcript)[r.Index]) })
	}
	return transcriptLevel(name, units, func(_ *transcript.Transcript, u transcript.Unit) transcript.Span { return u.Span },
		text("who", whoHelp, func(u *transcript.Unit) string { return u.Speaker }),
		text("type", "its kind in the corpus's own scheme", func(u *transcript.Unit) string { return u.Type }),
		text("gloss", "what that kind means", func(u *transcript.Unit) string { return u.Gloss }),
		text("text", "its words", func(u *transcript.Unit) string { return u.Text }))
}

var tokens = tokenLevel()

func tokenLevel() *Level {
	token := func(v *View, r *Row) *transcript.Token { return &v.Transcript.Tokens[r.Index] }
	l := transcriptLevel("tokens",
		func(t *transcript.Transcript) []transcript.Token { return t.Tokens },
		func(_ *transcript.Transcript, k transcript.Token) transcript.Span { return k.Span },
		TextColumn("who", whoHelp, func(v *View, r *Row) string { return token(v, r).Speaker }),
		TextColumn("kind", "whether it is a word or something else", func(v *View, r *Row) string { return string(token(v, r).Kind) }),
		TextColumn("text", "as it is written", func(v *View, r *Row) string { return token(v, r).Text }),
		flagColumn("retraced", "whether the speaker took it back", func(v *View, r *Row) bool { return token(v, r).Retraced }))
	l.Count = func(v *View) int { // every transcript has this table, if only an empty one
		if v.Transcript == nil {
			return Absent
		}
		return len(v.Transcript.Tokens)
	}
	return l
}

func morphColumn(name, help string, of func(*transcript.Morph) string) Column {
	return TextColumn(name, help, func(v *View, r *Row) string { return of(&v.Transcript.Morphs[r.Index]) })
}

var morphs = transcriptLevel("mor",
	func(t *transcript.Transcript) []transcript.Morph { return t.Morphs },
	func(t *transcript.Transcript, m transcript.Morph) transcript.Span { return t.SpanOf(m.Range) },
	morphColumn("who", whoHelp, func(m *transcript.Morph) string { return m.Speaker }),
	TextColumn("word", "the words that it analyses", func(v *View, r *Row) string { return v.Transcript.WordsOf(v.Transcript.Morphs[r.Index].Range) }),
	morphColumn("class", "its part of speech in MATE's terms", func(m *transcript.Morph) string { return m.Class }),
	morphColumn("tag", "its part of speech in the corpus's terms", func(m *transcript.Morph) string { return m.Tag }),
	morphColumn("lemma", "its dictionary form", func(m *transcript.Morph) string { return m.Lemma }),
	morphColumn("features", "its inflection", func(m *transcript.Morph) string { return m.Features }),
	morphColumn("relation", "its grammatical relation", func(m *transcript.Morph) string { return m.Relation }),
	morphColumn("code", "the analysis as the corpus wrote it", func(m *transcript.Morph) string { return m.Code }))
