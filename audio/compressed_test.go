package audio

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	gomp3 "github.com/hajimehoshi/go-mp3"

	"github.com/prosody/prosody/audio/internal/mp3"
	"github.com/prosody/prosody/internal/speech/synth"
	"github.com/prosody/prosody/internal/testing/testenv"
)

func speechFile(t testing.TB, channels int) string {
	rng := rand.New(rand.NewPCG(1, 2))
	samples, _ := synth.Utterance(rng, 48000)
	for i := 9000; i < len(samples); i += 17000 {
		samples[i]++ // clicks call for short blocks
	}
	var file bytes.Buffer
	testenv.Must(t, WriteWAV(&file, synth.Normalize(samples, 0.6), 48000))
	path := filepath.Join(t.TempDir(), "speech.wav")
	testenv.Must(t, os.WriteFile(path, file.Bytes(), 0o666))
	if channels == 2 {
		return ffmpegMakes(t, path, "stereo.wav", "-af", "pan=stereo|c0=c0|c1=0.7*c0,adelay=0|0.1")
	}
	return path
}

func ffmpegMakes(t testing.TB, input, name string, args ...string) string {
	path := filepath.Join(t.TempDir(), name)
	command := exec.Command(testenv.Program(t, "ffmpeg"), slices.Concat([]string{"-i", input}, args, []string{path})...)
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return path
}

// interleaved reads a file with no help from ffmpeg.
func interleaved(t testing.TB, data []byte) (all []float32, warnings []string) {
	d, err := NewDecoder(bytes.NewReader(data))
	testenv.Must(t, err)
	defer d.Close()
	for block := make([]float32, 4096); ; {
		n, err := d.read(block)
		all = append(all, block[:n]...)
		if errors.Is(err, io.EOF) {
			return all, d.Warnings()
		}
		testenv.Must(t, err)
	}
}

// checkAgainstFFmpeg wants the same number of samples, and a difference so many dB under them.
func checkAgainstFFmpeg(t *testing.T, path string, decibels float64, decoder ...string) {
	t.Helper()
	reference := filepath.Join(t.TempDir(), "reference.wav")
	testenv.Must(t, exec.Command("ffmpeg", append(decoder, "-i", path, "-c:a", "pcm_f32le", reference)...).Run())
	got, warnings := interleaved(t, []byte(testenv.ReadText(t, path)))
	want, _ := interleaved(t, []byte(testenv.ReadText(t, reference)))
	var signal, noise float64
	for i, x := range want[:min(len(got), len(want))] {
		signal, noise = signal+float64(x*x), noise+float64((got[i]-x)*(got[i]-x))
	}
	if ratio := 10 * math.Log10(signal/noise); len(got) != len(want) || !(ratio > decibels) || warnings != nil {
		t.Errorf("%d samples for ffmpeg's %d, at %.1f dB from them; %q", len(got), len(want), ratio, warnings)
	}
}

func TestMP3IsDecodedAsByFFmpeg(t *testing.T) {
	sources := []string{speechFile(t, 1), speechFile(t, 2)}
	for i, options := range []string{
		"-ar 48000 -b:a 64k", "-ar 44100 -q:a 2", "-ar 32000 -b:a 320k", "-ar 24000 -b:a 48k", "-ar 22050 -q:a 6",
		"-ar 16000 -b:a 24k", "-ar 12000", "-ar 11025", "-ar 8000", "-ar 44100 -b:a 32k -write_xing 0 -write_id3v1 1",
	} {
		t.Run(options, func(t *testing.T) {
			decibels := 80.0
			if strings.Contains(options, "24000") {
				decibels = 45 // at this rate ffmpeg ends one band two lines sooner than LAME does
			}
			checkAgainstFFmpeg(t, ffmpegMakes(t, sources[i%2], "a.mp3", strings.Fields(options)...), decibels)
		})
	}
}

// No common encoder writes intensity stereo, but any joint frame can be read as if it had that.
func TestIntensityStereo(t *testing.T) {
	path := ffmpegMakes(t, speechFile(t, 2), "a.mp3", "-b:a", "48k", "-write_xing", "0", "-id3v2_version", "0")
	data := []byte(testenv.ReadText(t, path))
	for rest := data; len(rest) > 0; {
		h, _ := mp3.ParseHeader(rest)
		rest[3], rest = rest[3]|0x10, rest[h.Size:]
	}
	testenv.Must(t, os.WriteFile(path, data, 0o666))
	checkAgainstFFmpeg(t, path, 80)
}

func TestOpusIsDecodedAsByLibopus(t *testing.T) {
	sources := []string{speechFile(t, 1), speechFile(t, 2)}
	for i, options := range []string{
		"-b:a 64k", "-b:a 96k", "-b:a 24k -application voip", "-b:a 32k -frame_duration 60", "-b:a 10k -application voip",
	} {
		t.Run(options, func(t *testing.T) {
			checkAgainstFFmpeg(t, ffmpegMakes(t, sources[i%2], "a.opus", strings.Fields(options)...), 30, "-c:a", "libopus")
		})
	}
}

func TestDamageToCompressedSoundIsTold(t *testing.T) {
	for _, name := range []string{"a.mp3", "a.opus"} {
		data := []byte(testenv.ReadText(t, ffmpegMakes(t, speechFile(t, 1), name)))
		if _, warnings := interleaved(t, data[:len(data)*3/4]); !strings.Contains(fmt.Sprint(warnings), "truncated") {
			t.Errorf("%s, cut short: %q", name, warnings)
		}
		clear(data[len(data)/2:][:1000])
		d, err := NewDecoder(bytes.NewReader(data))
		testenv.Must(t, err)
		if _, err := d.Measure(); !strings.Contains(fmt.Sprint(err, d.Warnings()), "damaged") {
			t.Errorf("%s, with a hole: %v, %q", name, err, d.Warnings())
		}
	}
}

func FuzzMP3(f *testing.F) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, header := range []string{"\xff\xfb\x14\x70", "\xff\xf3\x34\x50", "\xff\xe2\x18\xc0"} {
		frame := []byte(header)
		for range 100 {
			frame = append(frame, byte(rng.IntN(256)&rng.IntN(256)))
		}
		f.Add(frame)
	}
	f.Fuzz(func(t *testing.T, frame []byte) {
		h, ok := mp3.ParseHeader(frame)
		if !ok {
			return
		}
		frame = append(frame, make([]byte, h.Size)...)[:h.Size]
		d := mp3.NewDecoder(h)
		defer d.Close()
		mp3.ParseInfo(h, frame)
		d.Add(h, frame)
		d.Add(h, frame)
		if n := len(d.Flush()); n != 2*h.Samples()*h.Channels {
			t.Errorf("two frames give %d samples", n)
		}
	})
}

func BenchmarkMP3(b *testing.B) {
	data := []byte(testenv.ReadText(b, ffmpegMakes(b, speechFile(b, 1), "a.mp3", "-b:a", "64k")))
	b.Run("prosody", func(b *testing.B) {
		for b.Loop() {
			d, _ := NewDecoder(bytes.NewReader(data))
			_, err := d.Measure()
			testenv.Must(b, errors.Join(err, d.Close()))
		}
	})
	b.Run("go-mp3", func(b *testing.B) {
		for b.Loop() {
			d, _ := gomp3.NewDecoder(bytes.NewReader(data))
			_, err := io.Copy(io.Discard, d)
			testenv.Must(b, err)
		}
	})
}
