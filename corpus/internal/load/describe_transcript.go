package load

import (
	"cmp"
	"errors"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/export/nite"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/transcript"
)

// describeTranscript counts utterances, words, items of morphology and acts. For a file
// of acts, which has no words of its own, the words are those that the acts cover.
func describeTranscript(path string) (Contents, error) {
	t, warnings, err := new(catalog.TranscriptCache).Read([]string{path}, "")
	if errors.Is(err, nite.ErrNoWords) {
		return describeMATE(path)
	} else if err != nil {
		return Contents{}, err
	}
	tiers := [...]Tier{{Name: "utterances"}, {Name: "words"}, {Name: "mor"}, {Name: "acts"}}
	if infile.HasExtension(path, ".conllu", ".xml") {
		tiers[2].Name = "pos"
	}
	var spans [len(tiers)]transcript.Span
	count := func(tier int, span transcript.Span) {
		tiers[tier].Count++
		spans[tier] = spans[tier].Union(span)
	}
	for _, u := range t.Utterances {
		count(0, u.Span)
	}
	covered := make([]bool, len(t.Tokens))
	for _, act := range t.Acts {
		for i := act.First; i < act.Limit; i++ {
			covered[i] = true
		}
		count(3, act.Span)
	}
	for i, token := range t.Tokens {
		if token.Kind == transcript.Word && (covered[i] || t.Acts == nil) {
			count(1, token.Span)
		}
	}
	for _, m := range t.Morphs {
		if !m.Clitic && !m.IsPunctuation() {
			count(2, t.SpanOf(m.Range))
		}
	}
	extent := cmp.Or(spans[0], spans[1])
	c := Contents{Duration: extent.End, Warnings: warnings}
	for i, tier := range tiers {
		tier.Kind = untimedKind
		if spans[i].Timed {
			tier.Kind = string(align.Intervals)
		}
		if tier.Count > 0 {
			c.Tiers = append(c.Tiers, tier)
		}
	}
	if extent.Timed {
		c.Speech = &Speech{extent.Start, extent.End}
	}
	return c, nil
}
