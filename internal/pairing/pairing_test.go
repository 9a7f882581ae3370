package pairing

import (
	"slices"
	"strings"
	"testing"
)

func TestFind(t *testing.T) {
	for _, c := range []struct{ recordings, names, want string }{ // want is for the first recording
		{"take", "take.wav", "take.wav"},
		{"take", "chat", ""},
		{"café", "cafe\u0301", "cafe\u0301"},
		{"Take 1", "take_1", "take_1"},
		{"take.1", "take_1|take.1", "take.1"},
		{"Take|take", "take", ""},
		{"ida/take", "take", "take"},
		{"ida/take|otto/take", "take", ""},
		{"ida/take|otto/take", `C:\old\otto\take.WAV|C:\old\ida\take.WAV`, `C:\old\ida\take.WAV`},
		{"ida/take", "otto/take", ""},
		{"take", "ida/take|otto/take", ""},
		{"take|ida/take", "ida/take", ""},
		{"take|ida/take", "corpus/take.wav|corpus/ida/take.wav", "corpus/take.wav"},
		{"train/ida/take|train/otto/take", "ida/take", "ida/take"},
	} {
		var x Index
		for name := range strings.SplitSeq(c.names, "|") {
			x.Add(name)
		}
		all := strings.Split(c.recordings, "|")
		got, found := x.Find(Recording{all[0], "corpus/" + all[0] + ".wav", Depths(slices.Values(all))(all[0])})
		if found != (c.want != "") || found && got != c.want {
			t.Errorf("%s among %s: got %q, %v; want %q", c.recordings, c.names, got, found, c.want)
		}
	}
}
