package prosody

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/transcript"
)

// takeTranscript keeps the chosen speaker's part of the transcript, and ties it to the alignment: it
// gives times to the transcript's words or, if there is no other alignment, takes them from there.
func (a *Annotation) takeTranscript(speaker string) error {
	whole := a.Transcript
	speakers := whole.Speakers()
	if speaker != "" && len(speakers) > 0 && !slices.Equal(speakers, []string{""}) {
		i := slices.IndexFunc(speakers, func(s string) bool { return strings.EqualFold(s, speaker) })
		if number, err := strconv.Atoi(speaker); i < 0 && err == nil && number >= 1 && number <= len(speakers) {
			i = number - 1
		}
		i = max(slices.Index(speakers, speaker), i)
		if i < 0 {
			return fmt.Errorf("the transcript has no speaker %.60q; give option `speaker` one of %.200s", speaker, strings.Join(speakers, ", "))
		}
		a.Transcript = whole.Of(speakers[i])
		a.setApart(whole.Select(func(u transcript.Unit) bool { return u.Speaker != speakers[i] }))
		speakers = speakers[i : i+1]
	}
	isAligned := a.Alignment != nil && len(a.Alignment.Words) > 0
	if isAligned {
		a.Transcript.Align(a.Alignment.Words)
	}
	if len(speakers) == 1 {
		a.Speaker = cmp.Or(a.Speaker, speakers[0])
	}
	for _, tier := range a.Transcript.Tiers() {
		isWords := tier.Name == "words" || strings.HasSuffix(tier.Name, " - words")
		if isWords && isAligned || slices.ContainsFunc(a.Tiers, func(t align.Tier) bool { return t.Name == tier.Name }) {
			continue
		}
		a.Tiers = append(slices.Clip(a.Tiers), tier)
		if isWords && len(speakers) == 1 {
			read, warnings, err := align.FromTiers([]align.Tier{tier}, align.Options{WordTier: "1"})
			a.warn(warnings...)
			if err != nil {
				return err
			}
			a.Alignment = cmp.Or(a.Alignment, new(align.Alignment))
			a.Alignment.Words = read.Words
		}
	}
	return nil
}

// setApart takes other speakers' segments out of the alignment, and warns of what cannot be told apart.
func (a *Annotation) setApart(others *transcript.Transcript) {
	const notable = 0.1 // s
	if both := transcript.Overlap(a.Transcript, others); both >= notable {
		a.warn(fmt.Sprintf("for %.1f s another speaker talks at the same time, and the f0 there may be either's", both))
	}
	own := a.Transcript.Turns()
	if a.Alignment == nil || len(others.Turns()) == 0 {
		return
	}
	isOthers := func(start, end float64) bool {
		middle := (start + end) / 2
		i := sort.Search(len(own), func(i int) bool { return own[i].End > middle })
		return i == len(own) || own[i].Start > middle
	}
	al := a.Alignment
	a.Alignment = &align.Alignment{
		Phones:    slices.DeleteFunc(slices.Clone(al.Phones), func(p align.Phone) bool { return isOthers(p.Start, p.End) }),
		Syllables: slices.DeleteFunc(slices.Clone(al.Syllables), func(s align.Syllable) bool { return isOthers(s.Start, s.End) }),
		Words:     slices.DeleteFunc(slices.Clone(al.Words), func(w align.Word) bool { return isOthers(w.Start, w.End) }),
		Estimated: al.Estimated,
	}
}

// transcribedTurns returns the turns of a transcript that has one speaker, or nil if all the sound is to be analysed.
func (a *Annotation) transcribedTurns(isChosen bool) (all turns) {
	t := a.Transcript
	for _, span := range t.Turns() {
		all = append(all, turn{span.Start, span.End})
	}
	switch speakers := len(t.Speakers()); {
	case all == nil && !isChosen:
		a.warn("the transcript has no times, so it is not linked to the intonation, and its speakers are not told apart")
		return nil
	case speakers > 1:
		a.warn(fmt.Sprintf("its %d speakers are analysed as one voice; choose one with option `speaker`", speakers))
		return nil
	case t.Untimed() > 0:
		a.warn(fmt.Sprintf("%d of the speaker's %d utterances have no time, and are not analysed", t.Untimed(), len(t.Utterances)))
	}
	return append(turns{}, all...)
}
