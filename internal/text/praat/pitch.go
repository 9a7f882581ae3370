package praat

import "io"

// A PitchTier is f0 at any times.
type PitchTier struct {
	Comment    string  // one line, which is written but not read
	Start, End float64 // s
	Points     []Point // in the file's order
}

// A Point is one value of a PitchTier.
type Point struct {
	Time float64 // s
	F0   float64 // Hz; NaN if undefined
}

// Class returns "PitchTier".
func (*PitchTier) Class() string { return "PitchTier" }

// pitchTier also reads the spreadsheet layout, which has the same values.
func (d *decoder) pitchTier() *PitchTier {
	p := &PitchTier{Start: d.time(), End: d.time()}
	d.each("point", d.count(), func() { p.Points = append(p.Points, Point{d.time(), d.real()}) })
	return p
}

// Write saves the PitchTier as long text.
func (p *PitchTier) Write(w io.Writer) error {
	e := newEncoder(w, p.Class(), p.Comment, p.Start, p.End)
	e.count("points: size", len(p.Points))
	for i, point := range p.Points {
		e.element("points", i, func() {
			e.real("number", point.Time)
			e.real("value", point.F0)
		})
	}
	return e.out.Flush()
}

// A Pitch is f0 at evenly spaced frames.
type Pitch struct {
	Start, End float64 // s
	First      float64 // s, centre of the first frame
	Step       float64 // s
	Ceiling    float64 // Hz
	Frames     []Frame
}

// A Frame is the candidate that Praat or its user chose; the others are dropped.
type Frame struct {
	F0        float64 // Hz; 0 if unvoiced, as is any candidate from the ceiling up
	Strength  float64 // 0 to 1
	Intensity float64 // 0 to 1, amplitude relative to the recording's peak
}

// Class returns "Pitch".
func (*Pitch) Class() string { return "Pitch" }

const pitchVersion = "1"

func (d *decoder) pitch(version string) *Pitch {
	if version != pitchVersion {
		d.failf("Pitch version %.10q is not supported", version)
	}
	p := &Pitch{Start: d.time(), End: d.time()}
	count := d.count()
	p.Step = d.time()
	p.First = d.time()
	p.Ceiling = d.real()
	if p.Step <= 0 {
		d.failf("the time step is %g s", p.Step)
	}
	d.integer(2) // the most candidates in a frame
	d.each("frame", count, func() { p.Frames = append(p.Frames, d.frame(p.Ceiling)) })
	return p
}

func (d *decoder) frame(ceiling float64) Frame {
	frame := Frame{Intensity: d.real()}
	count := d.count()
	for i := 0; i < count && d.err == nil; i++ {
		f0, strength := d.real(), d.real()
		if i == 0 && f0 > 0 && f0 < ceiling {
			frame.F0, frame.Strength = f0, strength
		}
	}
	return frame
}

// Write saves the Pitch as long text, with one candidate to a frame.
func (p *Pitch) Write(w io.Writer) error {
	e := newEncoder(w, p.Class()+" "+pitchVersion, "", p.Start, p.End)
	e.count("nx", len(p.Frames))
	e.real("dx", p.Step)
	e.real("x1", p.First)
	e.real("ceiling", p.Ceiling)
	e.count("maxnCandidates", 1)
	e.line("frames []: ")
	e.depth++
	for i, frame := range p.Frames {
		e.element("frames", i, func() {
			e.real("intensity", frame.Intensity)
			e.count("nCandidates", 1)
			e.line("candidates []: ")
			e.element("candidates", 0, func() {
				e.real("frequency", frame.F0)
				e.real("strength", frame.Strength)
			})
		})
	}
	return e.out.Flush()
}
