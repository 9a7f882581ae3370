package main

import (
	"encoding/binary"
	"os"
	"strings"
	"testing"

	"github.com/prosody/prosody/internal/testing/testenv"
)

// wavHeader returns the header of 16-bit PCM that claims so many bytes of samples.
func wavHeader(rate uint32, channels uint16, size uint32) string {
	header, _ := binary.Append([]byte("RIFF\xff\xff\xff\x7fWAVEfmt \x10\x00\x00\x00\x01\x00"), binary.LittleEndian, struct {
		Channels        uint16
		Rate, ByteRate  uint32
		FrameSize, Bits uint16
		Data            [4]byte
		Size            uint32
	}{channels, rate, 2 * rate, 2 * channels, 16, [4]byte([]byte("data")), size})
	return string(header)
}

func TestInputsPastTheLimitsAreRefusedCheaply(t *testing.T) {
	const (
		capped   = `ulimit -d 400000 && ulimit -t 5 && exec prosody annotate --jobs 1 "$0"` // kB of data, s of CPU
		textGrid = "File type = \"ooTextFile\"\nObject class = \"TextGrid\"\n0 1 <exists>\n"
		track    = "time,f0\n0,100\n0.01,100\n"
	)
	testenv.Program(t, "sh")
	w := newWorkspace(t, 0)
	for _, c := range []struct {
		name, content string
		size          int64 // bytes, if the content is followed by a hole
		want          string
	}{
		{"rate.wav", wavHeader(1e9, 1, 0), 0, "768000 Hz"},
		{"channels.wav", wavHeader(16000, 30000, 0), 0, "1 to 256"},
		{"long.wav", wavHeader(1000, 1, 1e9), 1e9 + 44, "limit of 100 hours"},
		{"claim.wav", wavHeader(1000, 1, 1e9), 4044, "truncated"},
		{"late.f0.csv", track + "1e9,100\n", 0, "100 hours"},
		{"fine.f0.csv", "time,f0\n0,100\n0.001,100\n0.002,100\n0.003,100\n0.004,100\n300000,100\n", 0, "frames"},
		{"huge.f0.csv", strings.Repeat(track, 1000), 2 << 30, "limit"},
		{"tiers.TextGrid", textGrid + "2000000000\n", 0, "tiers"},
		{"items.TextGrid", textGrid + "1 \"IntervalTier\" \"a\" 0 1 2000000000\n", 0, "line"},
		{"label.TextGrid", textGrid + `1 "IntervalTier" "a" 0 1 1 0 1 "` + strings.Repeat("a", 2<<20) + `"`, 0, "label"},
		{"deep.xml", strings.Repeat("<a>", 100_000), 0, "256"},
	} {
		w.must(os.WriteFile(w.path(c.name), []byte(c.content), 0o666))
		if c.size > 0 {
			w.must(os.Truncate(w.path(c.name), c.size))
		}
		printed, _ := w.command("sh -c", capped, c.name).CombinedOutput()
		line, _, _ := strings.Cut(string(printed), "\n")
		if cause, named := strings.CutPrefix(line, "prosody: "+c.name); !named || !strings.Contains(cause, c.want) {
			t.Errorf("%s: got %.300s", c.name, printed)
		}
	}
}
