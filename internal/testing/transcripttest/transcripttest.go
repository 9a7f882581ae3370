// Package transcripttest checks what any reader of transcripts must give.
package transcripttest

import (
	"testing"

	"github.com/prosody/prosody/transcript"
)

// Check fails unless a transcript, and each speaker's part, has indices in range and tiers in order.
func Check(t testing.TB, whole *transcript.Transcript) {
	t.Helper()
	tokens := 0
	for _, speaker := range whole.Speakers() {
		own := whole.Of(speaker)
		tokens += len(own.Tokens)
		for _, m := range own.Morphs {
			if m.Head >= len(own.Morphs) || m.Utterance >= len(own.Utterances) || m.First > m.Limit || m.Limit > len(own.Tokens) {
				t.Fatalf("%+v points outside the transcript", m)
			}
		}
	}
	if tokens != len(whole.Tokens) {
		t.Fatalf("the speakers have %d of %d tokens", tokens, len(whole.Tokens))
	}
	for _, tier := range whole.Tiers() {
		reached := 0.0
		for _, item := range tier.Items {
			if !(item.Start >= reached && item.End >= item.Start) {
				t.Fatalf("%+v on the tier %q starts before %g s, or ends before it starts", item, tier.Name, reached)
			}
			reached = item.End
		}
	}
}
