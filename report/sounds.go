package report

import (
	"context"
	"encoding/base64"
	"fmt"
	"io"
	"path"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/internal/display"
	"github.com/prosody/prosody/internal/dsp/vector"
	"github.com/prosody/prosody/internal/excerpt"
	"github.com/prosody/prosody/internal/parallel"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/resynth"
)

const (
	original     = "original"
	partDuration = 10 // s
	maxInline    = 60 // s
)

// A soundtrack is every version of a recording, cut into parts of 16-bit
// samples that the page decodes as it needs them.
//
// Only Web Audio stops on the last sample of a word, and only a script can
// bring it samples from a disk. So a part that is not in the page is a script.
type soundtrack struct {
	Rate     int               `json:"rate"`   // Hz
	Length   int               `json:"length"` // samples
	Part     int               `json:"part"`   // samples
	Versions []string          `json:"versions"`
	Inline   map[string][]byte `json:"inline"` // by the name VERSION-NUMBER
	Folder   string            `json:"folder"` // address of the others
}

// humSuffix turns a version into its melody alone.
const humSuffix = "-hum"

// addSounds gives the page its soundtrack, with nothing in it yet.
func (r *recording) addSounds(a *prosody.Annotation, pcm *pcmBuffer, which Sounds) {
	if pcm == nil || pcm.length == 0 {
		return
	}
	r.Sound = &soundtrack{
		Rate: pcm.rate, Length: pcm.length, Part: partDuration * pcm.rate, Versions: []string{original},
		Inline: map[string][]byte{}, Folder: link(path.Base(a.Name) + partSuffix),
	}
	if which == AllSounds && a.Pitch != nil {
		for _, c := range r.Contours {
			r.Sound.Versions = append(r.Sound.Versions, c.ID)
		}
	}
}

// files puts a short soundtrack into the page, and returns the parts of a long one.
func (s *soundtrack) files(stem string, v *synthesizer) (files []export.File, err error) {
	for number := 0; number*s.Part < s.Length; number++ {
		// The versions of one part are made side by side.
		sounds, errs := make([][]byte, len(s.Versions)), make([]error, len(s.Versions))
		var once sync.Once
		take := func(version int) ([]byte, error) {
			once.Do(func() {
				_ = parallel.Each(context.Background(), len(sounds), runtime.GOMAXPROCS(0), func(i int) {
					sounds[i], errs[i] = v.part(s.Versions[i], number)
				})
			})
			sound := sounds[version]
			sounds[version] = nil
			if sound == nil {
				return v.part(s.Versions[version], number)
			}
			return sound, errs[version]
		}
		for i, version := range s.Versions {
			name := fmt.Sprintf("%s-%d", version, number)
			if s.Length <= maxInline*s.Rate {
				s.Inline[name], err = take(i)
				if err != nil {
					return nil, err
				}
				continue
			}
			files = append(files, export.File{Name: stem + partSuffix + "/" + name + ".js", Write: func(w io.Writer) error {
				sound, err := take(i)
				if err != nil {
					return err
				}
				return writePart(w, sound)
			}})
		}
	}
	return files, nil
}

func writePart(w io.Writer, sound []byte) error {
	script := base64.StdEncoding.AppendEncode([]byte(`document.currentScript.dataset.text = "`), sound)
	_, err := w.Write(append(script, "\";\n"...))
	return err
}

// A synthesizer makes any part of any version of a recording.
type synthesizer struct {
	*pcmBuffer
	track    *pitch.Track
	contours []display.Contour
}

func newSynthesizer(a *prosody.Annotation, pcm *pcmBuffer) *synthesizer {
	return &synthesizer{pcm, a.Pitch, display.Contours(a)}
}

// part returns 16-bit samples. It resynthesises whole stretches of voicing, so that parts join without a seam.
func (s *synthesizer) part(version string, number int) ([]byte, error) {
	const (
		margin   = 0.1 // s, for the cycles at a stretch's edges
		farthest = 10  // s past the part, at which an unbroken stretch is cut after all
	)
	rate := float64(s.rate)
	first := number * partDuration * s.rate
	limit := min(first+partDuration*s.rate, s.length)
	if version == original || s.track == nil || len(s.track.F0) == 0 {
		return s.bytes(first, limit)
	}
	edge := func(sample int, direction float64) float64 {
		time := float64(sample) / rate
		for gone := 0.0; gone < farthest && s.track.F0[s.track.Nearest(time)] > 0; gone += s.track.Step {
			time += direction * s.track.Step
		}
		return time
	}
	span := display.Span{Start: edge(first, -1), End: edge(limit, 1)}
	from, to := max(int((span.Start-margin)*rate), 0), min(int((span.End+margin)*rate), s.length)
	offset := float64(from) / rate
	track := excerpt.Of(s.track, span)
	track.Start -= offset
	track.Duration = float64(to-from) / rate
	id, hums := strings.CutSuffix(version, humSuffix)
	contour := func(float64) float64 { return 0 }
	if i := slices.IndexFunc(s.contours, func(c display.Contour) bool { return c.ID == id }); i >= 0 {
		contour = func(time float64) float64 { return s.contours[i].At(time + offset) }
	}
	if hums {
		return appendPCM(nil, resynth.Hum(s.rate, track, contour)[first-from:limit-from]), nil
	}
	stored, err := s.bytes(from, to)
	if err != nil {
		return nil, err
	}
	samples := make([]float32, to-from)
	vector.FromInt16(samples, stored)
	return appendPCM(nil, resynth.PSOLA(samples, s.rate, track, contour)[first-from:limit-from]), nil
}
