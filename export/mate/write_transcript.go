package mate

import (
	"slices"
	"strings"

	"github.com/prosody/prosody/export/mate/standoff"
	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/transcript"
)

// The levels of a transcript. The words and what lies among them share a file.
var (
	nonwordLevel   = level{"nonword", "nwrd"}
	utteranceLevel = level{"u", "u"}
	actLevel       = level{"segment", "da"}
	unitLevel      = level{"unit", "unit"}
	morphLevel     = level{"mw", "mw"}
)

const (
	transcriptRoot = "transcription"
	morphFile      = "mword.xml"
)

// isTranscript reports whether a document has the words of a transcript that this program has read.
func isTranscript(d *standoff.Document) bool {
	return d.Elements[0].Name == transcriptRoot && isOurs(d)
}

// A script is a transcript with the ids of its tokens.
type script struct {
	*transcript.Transcript
	ids []string
}

func (f *folder) addTranscript() {
	if f.Transcript == nil {
		return
	}
	s := f.newScript()
	add := func(name, root string, dtd definition, wanted bool, body func(*writer)) {
		if wanted {
			f.add(name, root, dtd, func(w *writer) { w.Attr("project", f.Name); body(w) })
		}
	}
	add(wordLevel.file(), transcriptRoot, dialogueDTD, true, func(w *writer) { s.writeTokens(w, f) })
	add("utterance.xml", "dialogue", dialogueDTD, len(s.Utterances) > 0, s.writeUtterances)
	add("da.xml", "da_file", dialogueDTD, len(s.Acts) > 0, func(w *writer) { w.Open(); s.writeUnits(w, actLevel, s.Acts) })
	add("unit.xml", "unit_file", dialogueDTD, len(s.Others) > 0, func(w *writer) { w.Open(); s.writeUnits(w, unitLevel, s.Others) })
	add(morphFile, "mw_file", morphosyntaxDTD, len(s.Morphs) > 0, s.writeMorphs)
	related := slices.ContainsFunc(s.Morphs, func(m transcript.Morph) bool { return m.Head >= 0 })
	add("funct.xml", "funct_file", morphosyntaxDTD, related, s.writeRelations)
}

// newScript numbers the tokens, and adds after them any words that only the alignment has.
func (f *folder) newScript() *script {
	own := *f.Transcript
	s, counts := &script{Transcript: &own}, map[level]int{}
	f.words = map[int64]string{}
	name := func(token transcript.Token) {
		l := levelOfToken(token)
		id, end := string(appendID(nil, l.idPrefix, counts[l])), decimal.Microseconds(token.End)
		s.ids = append(s.ids, id)
		counts[l]++
		if l == wordLevel && token.End > token.Start && f.words[end] == "" {
			f.words[end] = wordLevel.file() + "#id(" + id + ")"
		}
	}
	for _, token := range s.Tokens {
		name(token)
	}
	s.Tokens = slices.Clip(s.Tokens)
	for _, w := range f.segments.Words {
		if f.words[decimal.Microseconds(w.End)] == "" {
			token := transcript.Token{Span: transcript.Span{Start: w.Start, End: w.End, Timed: true}, Kind: transcript.Word, Text: w.Label}
			s.Tokens = append(s.Tokens, token)
			name(token)
		}
	}
	return s
}

func levelOfToken(token transcript.Token) level {
	if token.Kind == transcript.Word {
		return wordLevel
	}
	return nonwordLevel
}

func (w *writer) timed(s transcript.Span) *writer {
	if s.Timed {
		w.span(s.Start, s.End)
	}
	return w
}

func (s *script) tokens(r transcript.Range) (l link) {
	if r.First < r.Limit {
		l.text = wordLevel.file() + "#id(" + s.ids[r.First] + ")"
	}
	if r.First+1 < r.Limit {
		l.text += "..id(" + s.ids[r.Limit-1] + ")"
	}
	return l
}

func (s *script) writeTokens(w *writer, f *folder) {
	w.Open()
	for i, token := range s.Tokens {
		w.Start(levelOfToken(token).element).Attr("id", s.ids[i])
		if token.Kind != transcript.Word {
			w.Attr("type", string(token.Kind))
		} else if token.Timed {
			w.href(f.phonesIn(token.Start, token.End))
		}
		w.timed(token.Span).flag("retraced", token.Retraced).Optional("who", token.Speaker).Optional("source", token.ID)
		w.Optional("replacement", token.Replacement).Optional("whole", token.Whole).Text(token.Text)
	}
}

func (s *script) writeUtterances(w *writer) {
	w.Optional("media", s.Media).Open()
	for i, p := range s.Participants {
		w.start(level{"participant", "prt"}, i).Attr("who", p.Code).Optional("name", p.Name).Optional("role", p.Role).Empty()
	}
	s.writeUnits(w, utteranceLevel, s.Utterances)
}

func (s *script) writeUnits(w *writer, l level, units []transcript.Unit) {
	for i, u := range units {
		w.start(l, i).href(s.tokens(u.Range)).timed(u.Span).Optional("who", u.Speaker).Optional("source", u.ID)
		w.Optional("layer", u.Layer).Optional("type", u.Type).Optional("gloss", u.Gloss)
		if l == utteranceLevel {
			w.Optional("label", u.Text)
		}
		w.Optional("notes", u.Notes).Empty()
	}
}

func (s *script) writeMorphs(w *writer) {
	w.Open()
	counts := map[string]int{}
	for i, m := range s.Morphs {
		w.start(morphLevel, i).href(s.tokens(m.Range)).flag("clitic", m.Clitic).Optional("type", m.Class)
		w.Optional("subtype", m.Features).Optional("lemma", m.Lemma).Optional("tag", m.Tag).Optional("code", m.Code)
		w.Optional("gloss", m.Gloss).Optional("relation", m.Relation).Optional("who", m.Speaker)
		if m.Utterance >= 0 {
			w.Plain("utterance", appendID(nil, utteranceLevel.idPrefix, m.Utterance))
		}
		if len(m.Prefixes)+len(m.Stems)+len(m.Suffixes) == 0 {
			w.Empty()
			continue
		}
		w.Open()
		for k, parts := range [][]string{m.Prefixes, m.Stems, m.Suffixes} {
			for _, part := range parts {
				name := [...]string{"prefix", "stem", "suffix"}[k]
				w.start(level{name, name}, counts[name]).Text(part)
				counts[name]++
			}
		}
		w.End()
	}
}

// functions gives MATE's grammatical function for the relations of UD and of CHAT that have one.
var functions = map[string]string{
	"nsubj": "subj", "csubj": "subj", "subj": "subj", "xsubj": "subj", "esubj": "subj",
	"obj": "dobj", "obj2": "obj2", "iobj": "iobj", "ccomp": "comp", "xcomp": "comp", "comp": "comp", "pred": "comp",
	"amod": "mod", "nmod": "mod", "advmod": "mod", "nummod": "mod", "advcl": "mod", "acl": "mod", "obl": "mod",
	"mod": "mod", "cmod": "mod", "xmod": "mod", "jct": "mod", "cjct": "mod", "xjct": "mod", "njct": "mod",
}

// writeRelations gives each head a funct, with all its dependants.
func (s *script) writeRelations(w *writer) {
	dependants := make([][]int, len(s.Morphs))
	for i, m := range s.Morphs {
		if m.Head >= 0 {
			dependants[m.Head] = append(dependants[m.Head], i)
		}
	}
	morph := func(i int) link {
		return link{text: morphFile + "#id(" + string(appendID(nil, morphLevel.idPrefix, i)) + ")"}
	}
	w.Open()
	for head, all := range dependants {
		if all == nil {
			continue
		}
		w.start(level{"funct", "funct"}, head).Open()
		w.start(level{"head", "h"}, head).href(morph(head)).Optional("head", s.Morphs[head].Lemma).Empty()
		for _, i := range all {
			relation := s.Morphs[i].Relation
			main, kind, _ := strings.Cut(strings.ReplaceAll(strings.ToLower(relation), "-", ":"), ":")
			if main == "obl" && kind == "arg" {
				main = "iobj"
			}
			w.start(level{"dep", "d"}, i).href(morph(i)).Optional("type", functions[main]).Optional("relation", relation).Empty()
		}
		w.End()
	}
}
