// Package nite reads corpora in NITE XML, such as AMI and the HCRC Map Task.
// Start at [Read]; package standoff parses the XML and follows its links.
package nite

import (
	"cmp"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/prosody/prosody/export/internal/findings"
	"github.com/prosody/prosody/export/mate/standoff"
	"github.com/prosody/prosody/transcript"
)

// ErrNoWords is the error for a document, such as a list of types, that leads to no words.
var ErrNoWords = errors.New("it holds no words, and links to none; give the corpus's words or dialogue acts")

// Read returns one transcript from some documents of one recording, and the words that they link to.
// Each is named OBSERVATION.SPEAKER.LAYER.xml. An error names the file and the line.
func Read(paths ...string) (t *transcript.Transcript, warnings []string, err error) {
	r := &reader{
		Transcript: new(transcript.Transcript),
		ranges:     map[*standoff.Element]transcript.Range{},
		hasTokens:  map[*standoff.Document]bool{},
	}
	for _, path := range paths {
		d, err := r.documents.Load(path)
		if err != nil {
			return nil, nil, err
		}
		if err := r.addTokens(d); err != nil {
			return nil, nil, err
		}
		if r.hasTokens[d] {
			continue
		}
		if err := r.addUnits(d); err != nil {
			return nil, nil, err
		}
	}
	if len(r.Tokens) == 0 {
		return nil, nil, ErrNoWords
	}
	r.Media, _, _ = strings.Cut(filepath.Base(paths[0]), ".")
	for _, d := range r.documents.Documents() {
		for _, p := range d.Problems {
			r.faults.Addf(p.Line, "%v (%s)", p.Err, filepath.Base(p.Path))
		}
	}
	return r.Transcript, r.faults.Warnings(), nil
}

type reader struct {
	*transcript.Transcript
	documents standoff.Reader
	ranges    map[*standoff.Element]transcript.Range // of each element that has been met
	hasTokens map[*standoff.Document]bool
	faults    findings.List
}

var kinds = map[string]transcript.Kind{
	"w": transcript.Word, "word": transcript.Word, "tu": transcript.Word,
	"punc": transcript.Punctuation, "disfmarker": transcript.Punctuation, "sil": transcript.Silence, "pause": transcript.Silence,
	"gap": transcript.Untranscribed, "transformerror": transcript.Untranscribed,
}

// speakerOf returns the second part of a document's name, if that has four.
func speakerOf(d *standoff.Document) string {
	if parts := strings.Split(filepath.Base(d.Path), "."); len(parts) >= 4 {
		return parts[1]
	}
	return ""
}

// addTokens takes the words of a document, and what lies between them, if it has any.
func (r *reader) addTokens(d *standoff.Document) error {
	if _, met := r.hasTokens[d]; met {
		return nil
	}
	r.hasTokens[d] = slices.ContainsFunc(d.Elements[0].Children, func(e *standoff.Element) bool { return kinds[e.Name] != "" })
	if !r.hasTokens[d] {
		return nil
	}
	for _, e := range d.Elements[0].Children {
		span, err := e.Span()
		if err != nil && (e.Attr("start") == "" || !isBackwards(e)) {
			return err
		}
		if err != nil || span.Start < 0 || span.End > findings.MaxTime {
			r.faults.Addf(e.Line, "the times %.20s to %.20s s cannot be, and are not used (%s)", e.Attr("start"), e.Attr("end"), filepath.Base(d.Path))
			span = standoff.Span{}
		}
		token := transcript.Token{
			Span:    transcript.Span{Start: span.Start, End: span.End, Timed: span.Known()},
			Kind:    cmp.Or(kinds[e.Name], transcript.Noise),
			Speaker: speakerOf(d),
			ID:      e.Attr("id"),
			Text:    cmp.Or(e.WholeText(), e.Attr("orth"), e.Attr("type"), e.Attr("description")),
		}
		if e.Attr("punc") == "true" || token.Kind == transcript.Word && slices.Contains(punctuationClasses, e.Attr("c")) {
			token.Kind = transcript.Punctuation
		}
		r.ranges[e] = transcript.Range{First: len(r.Tokens), Limit: len(r.Tokens) + 1}
		r.Tokens = append(r.Tokens, token)
		if e.Attr("pos") != "" {
			r.addMorph(r.ranges[e], e.Attr("pos"))
		}
	}
	return nil
}

// punctuationClasses are the values of the attribute c with which the ICSI corpus marks punctuation.
var punctuationClasses = strings.Fields(". CM QM EXCLM HYPH LQUOTE RQUOTE QUOTE")

func isBackwards(e *standoff.Element) bool {
	start, _ := e.Time("start")
	end, _ := e.Time("end")
	return end < start
}

// rangeOf returns the tokens that an element is made of.
func (r *reader) rangeOf(e *standoff.Element, depth int) (whole transcript.Range, err error) {
	const deepest = 256
	if err := r.addTokens(e.Document); err != nil {
		return whole, err
	}
	if known, ok := r.ranges[e]; ok {
		return known, nil
	}
	if depth > deepest {
		return whole, e.Errorf("its children lead back to it, or go more than %d deep", deepest)
	}
	parts, err := e.Parts()
	for i := 0; i < len(parts) && err == nil; i++ {
		var part transcript.Range
		part, err = r.rangeOf(parts[i], depth+1)
		if whole.First == whole.Limit {
			whole = part
		} else if part.First < part.Limit {
			whole = transcript.Range{First: min(whole.First, part.First), Limit: max(whole.Limit, part.Limit)}
		}
	}
	r.ranges[e] = whole
	return whole, err
}

// addUnits takes every element that has tokens for its children.
func (r *reader) addUnits(d *standoff.Document) error {
	for _, e := range d.Elements[1:] {
		if strings.HasPrefix(e.Name, "nite:") {
			continue
		}
		tokens, err := r.rangeOf(e, 0)
		if err != nil {
			return err
		}
		u := transcript.Unit{Range: tokens, Span: r.SpanOf(tokens), ID: e.Attr("id"), Text: r.WordsOf(tokens), Speaker: speakerOf(d)}
		if tokens.First < tokens.Limit {
			u.Speaker = r.Tokens[tokens.First].Speaker
		}
		r.describe(&u, e)
		switch {
		case slices.Contains([]string{"dact", "move", "da", "dialogueact"}, e.Name):
			r.Acts = append(r.Acts, u)
		case tokens.First == tokens.Limit:
		case e.Attr("tag") != "" && e.Name == "tw":
			r.addMorph(tokens, e.Attr("tag"))
		case e.Name == "segment":
			r.Utterances = append(r.Utterances, u)
		default:
			u.Layer = e.Name
			r.Others = append(r.Others, u)
		}
	}
	return nil
}

// describe sets a unit's type from its attributes or its first pointer, and notes the others.
func (r *reader) describe(u *transcript.Unit, e *standoff.Element) {
	var notes []string
	for name, value := range e.Attributes() {
		if u.Type == "" && (name == "label" || name == "type" || name == "niteType") {
			u.Type = value
		} else if name != "id" && name != "href" {
			notes = append(notes, name+": "+value)
		}
	}
	for _, pointer := range e.Children {
		if !pointer.IsPointer() {
			continue
		}
		name, gloss := pointer.Attr("href"), ""
		if targets, err := pointer.Targets(); len(targets) > 0 {
			name, gloss = cmp.Or(targets[0].Attr("name"), targets[0].Attr("id")), targets[0].Attr("gloss")
		} else if p, ok := errors.AsType[*standoff.Problem](err); ok {
			r.faults.Addf(p.Line, "%v; the link stands in for the name of the type", p.Err)
		}
		if u.Type == "" {
			u.Type, u.Gloss = name, gloss
		} else {
			notes = append(notes, pointer.Attr("role")+": "+name)
		}
	}
	u.Notes = strings.Join(notes, "\n")
}

// classes gives MATE's class for the start of a tag of the Brown or Penn kind. The first that fits counts.
var classes = strings.Fields("nn=N np=N nr=N v=V be=V do=V hv=V md=V jj=AJ pp=PD pr=PD pn=PD dt=PD dp=PD wp=PD wd=PD " +
	"at=AT rb=AV ql=AV wr=AV in=AP cc=C cs=C cd=NU od=NU uh=I aff=I fp=F to=U rp=U not=U ex=U")

func (r *reader) addMorph(tokens transcript.Range, tag string) {
	m := transcript.Morph{Range: tokens, Utterance: -1, Head: -1, Speaker: r.Tokens[tokens.First].Speaker, Tag: tag, Code: tag, Class: "R"}
	for _, pair := range slices.Backward(classes) {
		if start, class, _ := strings.Cut(pair, "="); strings.HasPrefix(strings.ToLower(tag), start) {
			m.Class = class
		}
	}
	r.Morphs = append(r.Morphs, m)
}
