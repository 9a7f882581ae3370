package bench

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/speech/synth"
)

// A noiseBank is the source of the noise condition. Without recordings it generates noise.
type noiseBank struct {
	recorded []sound

	mutex  sync.Mutex
	atRate map[int][]sound
}

// readNoises reads audio files, and those under folders.
func readNoises(paths []string) (*noiseBank, error) {
	bank := &noiseBank{atRate: make(map[int][]sound)}
	for _, path := range paths {
		files, err := audioAt(path)
		if err != nil {
			return nil, err
		}
		for _, file := range files {
			s, err := readSound(file)
			if err != nil {
				return nil, err
			}
			if silenceUndefined(s.samples) == 0 {
				return nil, fmt.Errorf("%s: the noise is silent, so no gain gives it an SNR; leave it out", file)
			}
			bank.recorded = append(bank.recorded, s)
		}
	}
	return bank, nil
}

func audioAt(path string) (files []string, err error) {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return []string{path}, nil
	}
	all, err := listFiles(path)
	for _, file := range all {
		if audio.HasExtension(file) {
			files = append(files, filepath.Join(path, file))
		}
	}
	if len(files) == 0 && err == nil {
		err = fmt.Errorf("%s: the folder holds no audio; give recordings of noise", path)
	}
	return files, err
}

// draw returns n samples from a random place in a random noise, which repeats if need be.
func (b *noiseBank) draw(rng *rand.Rand, n, rate int) []float32 {
	if len(b.recorded) == 0 {
		return synth.Noise(rng, n, rate)
	}
	source := b.resampled(rng.IntN(len(b.recorded)), rate)
	noise := make([]float32, n)
	if len(source) > 0 {
		start := rng.IntN(len(source))
		for i := range noise {
			noise[i] = source[(start+i)%len(source)]
		}
	}
	return noise
}

func (b *noiseBank) resampled(index, rate int) []float32 {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.atRate[rate] == nil {
		for _, s := range b.recorded {
			b.atRate[rate] = append(b.atRate[rate], s.resampled(rate))
		}
	}
	return b.atRate[rate][index].samples
}
