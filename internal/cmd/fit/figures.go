package main

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/prosody/prosody/internal/speech/fitted"
	"github.com/prosody/prosody/internal/speech/intsint"
	"github.com/prosody/prosody/internal/speech/tobi"
	"github.com/prosody/prosody/internal/speech/utterance"
)

const (
	longWord   = 0.25 // s, from which the baseline accents a word
	briefPause = 0.05 // s, from which the baseline ends a phrase
	sure       = 0.8  // confidence
)

// A row names one figure on one corpus.
type row struct{ figure, corpus string }

// A tally is a share in the making.
type tally struct {
	part, whole float64
	cases       int
}

func (t *tally) percent() float64 { return 100 * t.part / t.whole }

// count adds a case to a plain share.
func (t *tally) count(holds bool) {
	t.cases++
	t.whole++
	if holds {
		t.part++
	}
}

// compare adds a case to an F1, which is the share of both sides' labels that the other side has too.
func (t *tally) compare(theirs mark, ours bool) {
	t.cases++
	if theirs == present {
		t.whole++
	}
	if ours {
		t.whole++
	}
	if theirs == present && ours {
		t.part += 2
	}
}

// figures are the scores of some recordings.
type figures struct{ tallies map[row]*tally }

func (f *figures) tally(r row) *tally {
	if f.tallies == nil {
		f.tallies = map[row]*tally{}
	}
	if f.tallies[r] == nil {
		f.tallies[r] = new(tally)
	}
	return f.tallies[r]
}

func (f *figures) rows() []row {
	return slices.SortedFunc(maps.Keys(f.tallies), func(a, b row) int {
		return cmp.Or(cmp.Compare(a.figure, b.figure), cmp.Compare(a.corpus, b.corpus))
	})
}

func (f *figures) add(recordings []*recording, weights *fitted.Weights) {
	for _, r := range recordings {
		f.addBaselines(r)
		f.addTones(r, weights)
		for _, u := range r.takes() {
			f.addDraft(r, u, weights)
		}
	}
}

func (f *figures) addBaselines(r *recording) {
	for i, w := range r.words {
		f.tally(row{"accents, F1, every long word", r.corpus}).compare(w.accent, w.Duration() >= longWord)
		if r.innerEnd(i) != 0 && r.corpus != emodb {
			f.tally(row{"phrase ends, F1, every pause", r.corpus}).compare(w.phraseEnd, r.words[i+1].Start-w.End >= briefPause)
		}
	}
}

func (f *figures) addTones(r *recording, weights *fitted.Weights) {
	for _, tone := range r.tones {
		isSure := fitted.Confidence(fitted.Chance(fitted.Odds(weights.Tone, intsint.Cues, tone.Evidence))) >= sure
		f.tally(row{"tones that are sure", r.corpus}).count(isSure)
		if isSure {
			for change := range changes {
				f.tally(row{"tones that are sure and survive", r.corpus}).count(change < tone.survived)
			}
		}
	}
}

func (f *figures) addDraft(r *recording, u *utterance.Utterance, weights *fitted.Weights) {
	mode := ", bare"
	if u == r.aligned {
		mode = ", aligned"
	}
	tallyOf := func(figure string) *tally { return f.tally(row{figure + mode, r.corpus}) }
	draft := r.draft(u, weights)
	tones := draft.Tones()
	accents := slices.DeleteFunc(slices.Clone(tones), func(l tobi.Label) bool { return !strings.Contains(l.Symbol, "*") })
	ends := slices.DeleteFunc(draft.Breaks(), func(l tobi.Label) bool { return l.Symbol < "3" })

	for i, w := range r.words {
		accented := slices.ContainsFunc(accents, func(l tobi.Label) bool { return r.wordAt(l.Time) == i })
		tallyOf("accents, F1").compare(w.accent, accented)
		ended := slices.ContainsFunc(ends, func(l tobi.Label) bool { return r.wordEndingAt(l.Time) == i })
		switch {
		case r.innerEnd(i) == 0:
		case r.corpus == emodb:
			tallyOf("phrase ends where none is expected").count(ended)
		default:
			tallyOf("phrase ends, F1").compare(w.phraseEnd, ended)
		}
	}
	if r.ending != "" {
		last := ""
		if len(tones) > 0 {
			last = tones[len(tones)-1].Symbol
		}
		boundaryTone := r.ending[len(r.ending)-len("H%"):]
		tallyOf("boundary tone").count(strings.HasSuffix(last, boundaryTone))
		if r.ending != boundaryTone {
			tallyOf("boundary tone with phrase accent").count(last == r.ending)
		}
	}
	if r.lastAccent != 0 && u == r.aligned {
		onLast := accents[len(accents)-1].Time >= u.Words[len(u.Words)-1].Start
		if r.lastAccent == present {
			tallyOf("focus found on the last word").count(onLast)
		} else {
			tallyOf("focus found early").count(!onLast)
		}
	}
}
