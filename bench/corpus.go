package bench

import (
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/speech/synth"
)

// A Corpus is a set of recordings with reference f0.
type Corpus struct {
	Name string

	dir        string // absolute; "" if the corpus is generated
	recordings []recording
	unpaired   []string // audio files that have no reference
}

type recording struct {
	name string // slash-separated, relative to the corpus, with no extension
	load func() (sound, reference, error)
}

type sound struct {
	samples []float32
	rate    int   // Hz
	damage  error // what the decoder read past
}

// duration returns the length in seconds.
func (s sound) duration() float64 { return float64(len(s.samples)) / float64(s.rate) }

func (s sound) stream() audio.Stream { return audio.FromSamples(s.samples, s.rate) }

func (s sound) resampled(rate int) sound {
	if rate == s.rate {
		return s
	}
	samples, _ := audio.ReadAll(audio.Resample(s.stream(), rate)) // reading memory cannot fail
	return sound{samples: samples, rate: rate}
}

// Synthetic returns about a minute of babbled syllables, by voices from a deep
// one to a child's, whose f0 is known exactly.
func Synthetic(seed uint64) *Corpus {
	const rate, utterancesPerVoice = 16000, 3
	c := &Corpus{Name: "synthetic"}
	for _, key := range []float64{90, 110, 135, 165, 200, 245, 300} {
		for i := range utterancesPerVoice {
			name := fmt.Sprintf("%03.0fhz_%d", key, i+1)
			c.recordings = append(c.recordings, recording{name, func() (sound, reference, error) {
				samples, f0 := synth.UtteranceAround(key, randomFor(seed, name), rate)
				s := sound{samples: samples, rate: rate}
				return s, sampled(f0, s.duration()), nil
			}})
		}
	}
	return c
}

// randomFor returns a generator that depends only on the seed and a purpose, and so not on what else is in the run.
func randomFor(seed uint64, purpose string) *rand.Rand {
	hash := fnv.New64a()
	hash.Write([]byte(purpose))
	return rand.New(rand.NewPCG(seed, hash.Sum64()))
}

// Open finds the recordings under a folder that have a reference: a table of
// time and f0 of the same name, such as NAME.f0.csv, or one in the layout of
// PTDB-TUG, Keele or FDA. In a table, 0 is unvoiced and -1 is not scored.
func Open(dir string) (*Corpus, error) {
	files, err := listFiles(dir)
	if err != nil {
		return nil, err
	}
	absolute, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	pairs, unpaired, err := pairUp(files)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", dir, err)
	}
	if len(pairs) == 0 {
		return nil, fmt.Errorf("%s: no recording has a reference; put a time,f0 table NAME.f0.csv beside each NAME.wav", dir)
	}
	c := &Corpus{Name: filepath.Base(absolute), dir: absolute, unpaired: unpaired}
	for _, p := range pairs {
		c.recordings = append(c.recordings, recording{withoutExtension(p.audio), func() (sound, reference, error) {
			s, err := readSound(filepath.Join(dir, p.audio))
			if err != nil {
				return s, reference{}, err
			}
			ref, err := readReference(filepath.Join(dir, p.reference), p.parse, s.duration())
			return s, ref, err
		}})
	}
	return c, nil
}

// checkSaveTo refuses a folder in which saved copies would mix with the corpus's own files.
func (c *Corpus) checkSaveTo(dir string) error {
	if dir == "" || c.dir == "" {
		return nil
	}
	own, err := os.Stat(c.dir)
	if err != nil {
		return inFile(c.dir, err)
	}
	target, err := filepath.Abs(filepath.Join(dir, c.Name))
	for ; err == nil && target != filepath.Dir(target); target = filepath.Dir(target) {
		if info, missing := os.Stat(target); missing == nil && os.SameFile(info, own) {
			return fmt.Errorf("%s: the degraded audio would land inside the corpus %s; save it elsewhere", dir, c.Name)
		}
	}
	return err
}
