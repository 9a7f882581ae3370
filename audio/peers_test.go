package audio

import (
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/prosody/prosody/internal/speech/synth"
	"github.com/prosody/prosody/internal/testing/testenv"
)

// speech writes an utterance at 16 kHz in 16 bits. Each channel differs from the
// first in another way every so often, to draw out all of FLAC's stereo modes.
func speech(t testing.TB, channels int) string {
	rng := rand.New(rand.NewPCG(3, 4))
	voice, _ := synth.Utterance(rng, 16000)
	var values []int16
	for i, x := range synth.Normalize(voice, 0.5) {
		noise := 0.01 * (rng.Float32() - 0.5)
		pair := [][2]float32{{x, x + noise}, {x + noise, x}, {x + noise, x - noise}, {x, 0}}[i/8192%4]
		for c := range channels {
			values = append(values, int16(32767*pair[c%2]))
		}
	}
	return writeFile(t, "speech.wav", wavOf(layout{16000, channels, 2}.fmtChunk(tagPCM), chunkOf(le, "data", values)))
}

// convert runs a program, with OUT standing for a new file of that name.
func convert(t testing.TB, name, program string, args ...string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	args[slices.Index(args, "OUT")] = path
	if out, err := exec.Command(testenv.Program(t, program), args...).CombinedOutput(); err != nil {
		t.Fatalf("%s %v: %v\n%s", program, args, err, out)
	}
	return path
}

func readFile(t testing.TB, path string) []byte {
	b, err := os.ReadFile(path)
	must(t, err)
	return b
}

// checkAgainstSoX compares every sample, as read without ffmpeg's help.
func checkAgainstSoX(t *testing.T, path string) {
	t.Helper()
	got := decodeBytes(readFile(t, path))
	want := decodeBytes(readFile(t, convert(t, "sox.wav", "sox", path, "-e", "signed", "-b", "32", "OUT")))
	must(t, errors.Join(got.err, want.err))
	if len(got.samples) == 0 || !slices.Equal(got.samples, want.samples) || got.format.Rate != want.format.Rate || got.warnings != nil {
		t.Errorf("%+v: %d samples differ from SoX's %d; warnings %q", got.format, len(got.samples), len(want.samples), got.warnings)
	}
}

func TestAgainstSoX(t *testing.T) {
	for _, source := range []string{speech(t, 1), speech(t, 2)} {
		for _, form := range []string{
			"wav -e ima-adpcm", "wav -e ms-adpcm", "wav -e a-law", "wav -e mu-law", "wav -b 8", "wav -b 24", "wav -B",
			"wav -e float -b 64", "w64 -b 24", "aiff -b 8", "aifc -e float -b 32", "au -e a-law", "au -e float -b 64",
			"sph -e mu-law", "sph -B", "flac -b 8", "flac -b 24 -r 24000", "flac -r 11025", "flac -r 12000", "flac -r 37800",
		} {
			t.Run(form, func(t *testing.T) {
				words := strings.Fields(form)
				checkAgainstSoX(t, convert(t, "a."+words[0], "sox", slices.Concat([]string{source}, words[1:], []string{"OUT"})...))
			})
		}
	}
}

func TestEveryG711Code(t *testing.T) {
	codes := make([]byte, 256)
	for i := range codes {
		codes[i] = byte(i)
	}
	for _, tag := range []u16{tagALaw, tagMuLaw} {
		checkAgainstSoX(t, writeFile(t, "a.wav", wavOf(layout{8000, 1, 1}.fmtChunk(tag), chunkOf(le, "data", codes))))
	}
}

func TestReferenceFLACEncoderRoundTrips(t *testing.T) {
	stereo := speech(t, 2)
	sources := []string{
		stereo,
		convert(t, "six.wav", "sox", stereo, "-c", "6", "OUT"),
		convert(t, "wasted.wav", "sox", stereo, "-b", "24", "OUT"),
		convert(t, "deep.wav", "sox", stereo, "-b", "32", "OUT", "gain", "5.9"),
	}
	for _, source := range sources {
		for _, options := range []string{"-0", "-5", "-8", "--lax -l 32 -b 65535", "-b 17", "-b 192", "-l 0 -b 1000 -m"} {
			got := decodeBytes(readFile(t, convert(t, "a.flac", "flac", append(strings.Fields(options), "-o", "OUT", source)...)))
			if want := decodeBytes(readFile(t, source)); got.err != nil || !slices.Equal(got.samples, want.samples) {
				t.Errorf("%s with %s: samples differ; error %v", filepath.Base(source), options, got.err)
			}
		}
	}
}

func TestThroughFFmpeg(t *testing.T) {
	source := speech(t, 2)
	want := decodeBytes(readFile(t, source))
	for name, container := range map[string]string{"a.mp3": "MP3", "a.opus": "Opus", "a.m4a": mp4, "a.tta": "other", "a.wav": "WAV"} {
		t.Run(container, func(t *testing.T) {
			args := []string{"-i", source, "OUT"}
			if container == "WAV" {
				args = []string{"-i", source, "-codec:a", "adpcm_yamaha", "OUT"}
			}
			path := writeFile(t, "-odd: name.wav", readFile(t, convert(t, name, "ffmpeg", args...)))
			for _, got := range []decoded{drain(Open(path)), fromStdin(t, path)} {
				must(t, got.err)
				seconds := float64(len(got.samples)-len(want.samples)*got.format.Rate/16000) / float64(2*got.format.Rate)
				if got.format.Container != container || got.format.Channels != 2 || math.Abs(seconds) > 0.15 || got.warnings != nil {
					t.Errorf("%+v is %.3f s too long; warnings %q", got.format, seconds, got.warnings)
				}
			}
			t.Setenv("PATH", "")
			if err := drain(Open(path)).err; container == "MP3" || container == "Opus" {
				must(t, err)
			} else if err == nil || !strings.Contains(err.Error(), "put ffmpeg on the PATH") {
				t.Errorf("without ffmpeg: %v", err)
			}
		})
	}
}

func fromStdin(t *testing.T, path string) decoded {
	file, err := os.Open(path)
	must(t, err)
	defer file.Close()
	defer func(stdin *os.File) { os.Stdin = stdin }(os.Stdin)
	os.Stdin = file
	return drain(Open("-"))
}

func TestFFmpegRefusals(t *testing.T) {
	testenv.Program(t, "ffmpeg")
	if _, err := Open(writeFile(t, "a.wav", []byte{0, 1, 2, 3})); !errors.Is(err, ErrNotAudio) {
		t.Errorf("unknown bytes: %v", err)
	}
	if _, err := Open(writeFile(t, "a.ogg", []byte("OggS\x00"))); err == nil || !strings.HasPrefix(err.Error(), "cannot read Ogg: ffmpeg failed") {
		t.Errorf("broken Ogg: %v", err)
	}
}

func TestKilledFFmpegIsNotAnEnd(t *testing.T) {
	d, err := Open(convert(t, "long.m4a", "ffmpeg", "-f", "lavfi", "-i", "sine=duration=20", "OUT"))
	must(t, err)
	must(t, d.in.r.(*ffmpeg).cmd.Process.Kill())
	if got := drain(d, nil); got.err == nil {
		t.Errorf("%d samples passed for the whole recording", len(got.samples))
	}
}
