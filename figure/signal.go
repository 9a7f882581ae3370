package figure

import (
	"errors"
	"image"
	"io"
	"math"
	"math/cmplx"
	"slices"

	"github.com/mjibson/go-dsp/window"
	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/drawing"
)

const (
	columnsPerPoint = 3
	quietPeak       = 0.01 // of full scale; a weaker signal is not magnified further

	spectrumWindow = 0.007 // s, of a Hann window: wide-band
	spectrumTop    = 5000  // Hz
	spectrumStep   = 25    // Hz between rows, at most
	preEmphasis    = 50    // Hz, from which the spectrum is lifted by 6 dB an octave
	dynamicRange   = 55    // dB from black to white
	quietMagnitude = 3e-4  // of full scale; a weaker signal is not darkened further
)

// A soundReader reads stretches of a stream in time order, and drops the samples before the latest.
type soundReader struct {
	stream audio.Stream
	held   []float32
	first  int  // index in the stream of held[0]
	pinned *int // index from which all is kept, or nil
	ended  bool
	err    error
}

// pin keeps the samples from an index on, so that they can be read again.
func (r *soundReader) pin(index int) { r.pinned = &index }

// stretch returns samples first to limit-1, with silence outside the recording.
func (r *soundReader) stretch(dst []float32, first, limit int) []float32 {
	for {
		keepFrom := first
		if r.pinned != nil {
			keepFrom = min(first, *r.pinned)
		}
		passed := min(max(keepFrom-r.first, 0), len(r.held))
		r.held = r.held[passed:]
		r.first += passed
		if r.ended || r.first+len(r.held) >= limit {
			break
		}
		r.held = slices.Grow(r.held, 1<<14)
		n, err := r.stream.Read(r.held[len(r.held):cap(r.held)])
		r.held = r.held[:len(r.held)+n]
		r.ended = err != nil
		if !errors.Is(err, io.EOF) {
			r.err = err
		}
	}
	dst = append(dst[:0], make([]float32, limit-first)...)
	before := min(max(r.first-first, 0), len(dst))     // samples wanted before the first that is held
	skipped := min(max(first-r.first, 0), len(r.held)) // samples held before the first that is wanted
	copy(dst[before:], r.held[skipped:])
	return dst
}

// signal draws the waveform, the spectrogram or both.
func (l *layout) signal(t timeAxis) error {
	columns := max(2, int(columnsPerPoint*t.width()))
	edge := func(column float64) int {
		return int((t.Start + column/float64(columns)*(t.End-t.Start)) * float64(l.sound.stream.Rate()))
	}
	if l.layers.waveform && l.layers.spectrogram {
		l.sound.pin(edge(0) - l.sound.stream.Rate()/10) // to read the line twice, with the windows at its edge
	}
	if l.layers.waveform {
		l.waveform(l.panel(t, waveformHeight), columns, edge)
	}
	if l.layers.spectrogram {
		l.spectrogram(l.panel(t, spectrogramHeight), columns, edge)
	}
	return l.sound.err
}

// waveform draws the band between each column's lowest and highest samples.
// The function edge gives the sample at which a column begins.
func (l *layout) waveform(b drawing.Box, columns int, edge func(column float64) int) {
	outline := make([]drawing.Point, 2*columns) // along the highs, and back along the lows
	var samples []float32
	for c := range columns {
		samples = l.sound.stretch(samples, edge(float64(c)), edge(float64(c+1))+1)
		x := b.Left + (float64(c)+0.5)/float64(columns)*b.Width()
		high, low := float64(slices.Max(samples)), float64(slices.Min(samples))
		outline[c], outline[len(outline)-1-c] = drawing.Pt(x, high), drawing.Pt(x, low)
		l.peak = max(l.peak, high, -low)
	}
	l.unscaled = append(l.unscaled, func() {
		for i := range outline {
			outline[i].Y = b.Top + b.Height()/2 - outline[i].Y/max(l.peak, quietPeak)*(b.Height()/2-textGap)
		}
	})
	l.Add(drawing.Fill(wavePen.Ink, outline), wavePen.Draw(outline))
}

func (l *layout) spectrogram(b drawing.Box, columns int, edge func(column float64) int) {
	rate := float64(l.sound.stream.Rate())
	analyser := newAnalyser(rate)
	top := min(spectrumTop, rate/2)
	rows := int(top / rate * float64(analyser.fft.Len()))
	magnitudes := make([]float32, rows*columns) // in the order of an image's pixels
	var samples []float32
	for c := range columns {
		first := edge(float64(c)+0.5) - len(analyser.window)/2
		samples = l.sound.stretch(samples, first-1, first+len(analyser.window))
		for bin, z := range analyser.spectrum(samples)[:rows] {
			magnitudes[(rows-1-bin)*columns+c] = float32(cmplx.Abs(z))
		}
	}
	l.peakMagnitude = max(l.peakMagnitude, float64(slices.Max(magnitudes)))
	shades := image.NewGray(image.Rect(0, 0, columns, rows))
	l.unscaled = append(l.unscaled, func() {
		for i, magnitude := range magnitudes {
			depth := 20 * math.Log10(max(l.peakMagnitude, quietMagnitude)/float64(magnitude)) // dB
			shades.Pix[i] = uint8(math.MaxUint8 * min(depth/dynamicRange, 1))
		}
	})
	l.Add(drawing.Picture{Box: b, Image: shades}, axisPen.Draw(b.Outline()))
	kHz := f0Axis{scale: LinearHz, top: top / 1000}
	l.verticalAxis(b, "kHz", kHz.ticks(b.Height()/f0TickSpacing))
}

// An analyser takes short-time spectra.
type analyser struct {
	fft          *fourier.FFT
	window       []float64
	emphasis     float64
	frame        []float64
	coefficients []complex128
}

func newAnalyser(rate float64) *analyser {
	size := 1 << int(math.Ceil(math.Log2(max(rate/spectrumStep, 4))))
	return &analyser{
		fft:      fourier.NewFFT(size),
		window:   window.Hann(max(int(spectrumWindow*rate), 3)),
		emphasis: math.Exp(-2 * math.Pi * preEmphasis / rate),
		frame:    make([]float64, size),
	}
}

// spectrum takes one sample more than the window holds, for pre-emphasis.
func (a *analyser) spectrum(samples []float32) []complex128 {
	for i, weight := range a.window {
		a.frame[i] = weight * (float64(samples[i+1]) - a.emphasis*float64(samples[i])) / float64(len(a.window))
	}
	a.coefficients = a.fft.Coefficients(a.coefficients, a.frame)
	return a.coefficients
}
