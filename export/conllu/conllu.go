// Package conllu reads treebanks of speech in CoNLL-U, the format of Universal Dependencies.
// Start at [Read].
package conllu

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path"
	"strconv"
	"strings"

	"github.com/prosody/prosody/export/internal/findings"
	"github.com/prosody/prosody/transcript"
)

// The columns of a row.
const (
	idColumn = iota
	formColumn
	lemmaColumn
	tagColumn
	_
	featureColumn
	headColumn
	relationColumn
	_
	miscColumn
	columns
)

// Read returns each sentence as an utterance, and each row as a token and a morph. Times are the
// milliseconds in AlignBegin and AlignEnd. The speaker is that of a comment "speaker" or "speaker_id".
func Read(r io.Reader) (t *transcript.Transcript, warnings []string, err error) {
	p := &parser{Transcript: new(transcript.Transcript), comments: map[string]string{}}
	text, err := p.faults.Text(r)
	if err != nil {
		return nil, nil, err
	}
	for line := range strings.Lines(text) {
		p.line++
		if err := p.take(strings.TrimSpace(line)); err != nil {
			return nil, nil, err
		}
	}
	if err := p.endSentence(); err != nil {
		return nil, nil, err
	}
	if len(p.Tokens) == 0 {
		return nil, nil, errors.New("line 1: no word follows; in CoNLL-U each is a row of ten columns")
	}
	return p.Transcript, p.faults.Warnings(), nil
}

type parser struct {
	*transcript.Transcript
	faults findings.List
	line   int

	// Of the sentence under way.
	comments map[string]string
	first    int              // index of its first token
	lines    []int            // the line number of each token
	whole    transcript.Token // the latest multiword token
	lastPart int              // the ID at which that token ends
}

func (p *parser) take(line string) error {
	row := strings.Split(line, "\t")
	if len(row) == 1 {
		row = strings.Fields(line) // an editor has turned the tabs to spaces
	}
	switch {
	case line == "":
		return p.endSentence()
	case line[0] == '#':
		err := p.endSentence()
		name, value, _ := strings.Cut(line[1:], "=")
		p.comments[strings.ToLower(strings.TrimSpace(name))] = strings.TrimSpace(value)
		return err
	case len(row) != columns:
		return fmt.Errorf("line %d has %d columns, not %d; part them with tabs, and write _ for an empty one", p.line, len(row), columns)
	}
	for i := range row {
		row[i] = strings.TrimSpace(row[i])
	}
	if strings.Contains(row[idColumn], ".") {
		return nil // an empty node, which is not spoken
	}
	id, last, isRange := strings.Cut(row[idColumn], "-")
	if id == "1" {
		if err := p.endSentence(); err != nil {
			return err
		}
	}
	place := len(p.lines) + 1
	if id != strconv.Itoa(place) {
		return fmt.Errorf("line %d has the ID %.20q where %d is due; number each sentence's words from 1", p.line, row[idColumn], place)
	}
	token := transcript.Token{Kind: transcript.Word, Text: row[formColumn], Span: p.times(row)}
	if isRange {
		p.whole = token
		p.lastPart, _ = strconv.Atoi(last)
		return nil
	}
	if place <= p.lastPart {
		token.Whole = p.whole.Text
		token.Span = cmp.Or(token.Span, p.whole.Span)
	}
	return p.word(token, row)
}

func (p *parser) word(token transcript.Token, row []string) error {
	value := func(column int) string { return strings.TrimPrefix(row[column], "_") }
	m := transcript.Morph{
		Range:     transcript.Range{First: len(p.Tokens), Limit: len(p.Tokens) + 1},
		Utterance: len(p.Utterances),
		Speaker:   cmp.Or(p.comments["speaker"], p.comments["speaker_id"]),
		Tag:       value(tagColumn),
		Lemma:     value(lemmaColumn),
		Features:  value(featureColumn),
		Relation:  value(relationColumn),
		Gloss:     misc(row[miscColumn], "Gloss"),
	}
	head, err := strconv.Atoi(cmp.Or(value(headColumn), "0"))
	if err != nil || head < 0 {
		return fmt.Errorf("line %d has the HEAD %.20q; write a word's ID, or 0 for the root", p.line, row[headColumn])
	}
	m.Head = head
	m.Code = m.Tag + "|" + m.Lemma
	m.Classify()
	if m.IsPunctuation() {
		token.Kind = transcript.Punctuation
	}
	token.Speaker = m.Speaker
	token.Retraced = m.Relation == "reparandum"
	p.Tokens = append(p.Tokens, token)
	p.Morphs = append(p.Morphs, m)
	p.lines = append(p.lines, p.line)
	return nil
}

func misc(column, name string) string {
	for pair := range strings.SplitSeq(column, "|") {
		if key, value, _ := strings.Cut(pair, "="); strings.EqualFold(key, name) {
			return value
		}
	}
	return ""
}

func (p *parser) times(row []string) transcript.Span {
	start, end := misc(row[miscColumn], "AlignBegin"), misc(row[miscColumn], "AlignEnd")
	span, err := findings.Milliseconds(start, end)
	if err != nil && start+end != "" && row[tagColumn] != "PUNCT" {
		p.faults.Addf(p.line, "AlignBegin and AlignEnd are not used, as %v", err)
	}
	return span
}

// endSentence turns the heads of the sentence under way, if there is one, into indices.
func (p *parser) endSentence() error {
	if len(p.lines) == 0 {
		return nil
	}
	for i, line := range p.lines {
		switch m := &p.Morphs[p.first+i]; {
		case m.Head > len(p.lines):
			return fmt.Errorf("line %d has the HEAD %d in a sentence of %d words; is the file cut short?", line, m.Head, len(p.lines))
		case m.Head == 0 || m.Head == i+1:
			m.Head = -1
		default:
			m.Head += p.first - 1
		}
	}
	u := transcript.Unit{Range: transcript.Range{First: p.first, Limit: len(p.Tokens)}, ID: p.comments["sent_id"]}
	last := p.Tokens[u.Limit-1]
	u.Span = p.SpanOf(u.Range)
	u.Speaker = last.Speaker
	u.Text = cmp.Or(p.comments["text"], p.WordsOf(u.Range))
	if last.Kind == transcript.Punctuation {
		u.Type = last.Text
	}
	if url := p.comments["sound_url"]; url != "" {
		u.Recording = strings.TrimSuffix(path.Base(url), path.Ext(url))
		p.Media = cmp.Or(p.Media, u.Recording)
	}
	p.Utterances = append(p.Utterances, u)
	p.first = u.Limit
	p.lines = nil
	p.lastPart = 0
	clear(p.comments)
	return nil
}
