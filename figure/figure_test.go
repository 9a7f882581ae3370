package figure

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/drawing"
	"github.com/prosody/prosody/internal/speech/synth"
	"github.com/prosody/prosody/pitch"
)

const testRate = 16000 // Hz

func melody(time float64) float64 {
	return 150 * math.Exp2(0.3*math.Sin(7*time)+0.1*math.Sin(17*time))
}

// annotated labels the melody, with a tier of words that share its duration.
func annotated(t rapid.TB, duration float64, words ...string) *prosody.Annotation {
	t.Helper()
	a := &prosody.Annotation{Pitch: &pitch.Track{Step: 0.01, Duration: duration}}
	for frame := range int(duration/a.Pitch.Step) + 1 {
		a.Pitch.F0 = append(a.Pitch.F0, float32(melody(a.Pitch.Time(frame))))
	}
	if err := a.Complete(prosody.Options{Schemes: []prosody.Scheme{prosody.INTSINT, prosody.IPO}}); err != nil {
		t.Fatal(err)
	}
	a.Alignment = new(align.Alignment)
	each := duration / float64(len(words))
	for i, word := range words {
		a.Alignment.Words = append(a.Alignment.Words, align.Word{Start: float64(i) * each, End: float64(i+1) * each, Label: word})
	}
	return a
}

func tone(hz, duration float64) audio.Stream {
	return audio.FromSamples(synth.Tone(synth.Steady(hz), []float64{1}, duration, testRate), testRate)
}

func mustWrite(t *testing.T, a *prosody.Annotation, sound audio.Stream, o Options) (file []byte, warnings []string) {
	t.Helper()
	var b bytes.Buffer
	warnings, err := Write(&b, a, sound, o)
	if err != nil {
		t.Fatal(err)
	}
	return b.Bytes(), warnings
}

func mustCompose(t rapid.TB, a *prosody.Annotation, sound audio.Stream, o Options) *layout {
	t.Helper()
	l, err := compose(a, sound, o.withDefaults())
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func shapesOf[S drawing.Shape](l *layout) (found []S) {
	for _, s := range l.Shapes {
		if s, ok := s.(S); ok {
			found = append(found, s)
		}
	}
	return found
}

func TestSVGHoldsEveryLevelAsText(t *testing.T) {
	const markup = `<b a="1">&amp;`
	a := annotated(t, 2, "ðə", markup, "语调")
	file, warnings := mustWrite(t, a, tone(150, 2), Options{Title: markup + "\x00\xff!"})
	var svg struct {
		Texts []string `xml:"text"`
	}
	if err := xml.Unmarshal(file, &svg); err != nil || warnings != nil {
		t.Fatal(err, warnings)
	}
	for _, want := range []string{"ðə", markup, "语调", markup + " \uFFFD!", "MOMEL", "declination", "f0 (Hz)", string(a.INTSINT.Tones[1].Tone), a.IPO.Movements[1].Type} {
		if !slices.Contains(svg.Texts, want) {
			t.Errorf("%q is not among %q", want, svg.Texts)
		}
	}
}

func TestFormatsAreRepeatable(t *testing.T) {
	a := annotated(t, 0.5, "ʃɪp")
	for format, start := range map[Format]string{SVG: "<?xml", PNG: "\x89PNG", PDF: "%PDF"} {
		o := Options{Format: format, Signal: Spectrogram, Width: 80, DPI: 72}
		first, _ := mustWrite(t, a, tone(150, 0.5), o)
		if second, _ := mustWrite(t, a, tone(150, 0.5), o); !bytes.HasPrefix(first, []byte(start)) || !bytes.Equal(first, second) {
			t.Errorf("%s: starts with %.5q, or differs the second time", format, first)
		}
	}
}

func TestPNGHasTheTargetsWhereTheAxesSay(t *testing.T) {
	a, o := annotated(t, 2), Options{Format: PNG, DPI: 144, Scale: LinearHz, MinF0: 100, MaxF0: 300, Start: 0.5}
	file, _ := mustWrite(t, a, nil, o)
	pixels, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	l := mustCompose(t, a, nil, o)
	top := float64(margin + legendHeight + panelGap)
	for _, p := range a.Momel[2 : len(a.Momel)-1] {
		x, y := l.left+(l.right-l.left)*(p.Time-0.5)/1.5, top+contourHeight*(300-p.F0)/200
		centre, _, _, _ := pixels.At(int(2*x), int(2*y)).RGBA()
		ring, _, _, _ := pixels.At(int(2*x), int(2*(y-1.6))).RGBA()
		if p.Time > 0.5 && (centre < 0xf000 || ring > 0x9000) {
			t.Errorf("no ring at %v", p)
		}
	}
}

func TestSpectrogramIsDarkestAtATone(t *testing.T) {
	shades := shapesOf[drawing.Picture](mustCompose(t, annotated(t, 0.3), tone(2000, 0.3), Options{Signal: Spectrogram, Width: 60}))[0].Image
	column := make([]uint8, shades.Rect.Dy())
	for y := range column {
		column[y] = shades.GrayAt(shades.Rect.Dx()/2, y).Y
	}
	if hz := spectrumTop * (1 - float64(slices.Index(column, slices.Min(column)))/float64(len(column))); math.Abs(hz-2000) > 60 {
		t.Errorf("darkest at %.0f Hz", hz)
	}
}

func TestLinesShareTheWaveformsScale(t *testing.T) {
	loud := synth.Tone(synth.Steady(150), []float64{1}, 0.9, testRate)
	samples := slices.Concat(loud, make([]float32, testRate/5), synth.Normalize(slices.Clone(loud), 0.05))
	var heights []float64
	for _, p := range shapesOf[drawing.Path](mustCompose(t, annotated(t, 2), audio.FromSamples(samples, testRate), Options{Wrap: 1})) {
		if p.Width == wavePen.Width {
			byY := func(a, b drawing.Point) int { return cmp.Compare(a.Y, b.Y) }
			heights = append(heights, slices.MaxFunc(p.Lines[0], byY).Y-slices.MinFunc(p.Lines[0], byY).Y)
		}
	}
	if len(heights) != 2 || math.Abs(heights[0]/heights[1]-10) > 0.1 {
		t.Errorf("got heights %.2f, want two, as 10 to 1", heights)
	}
}

func TestNoTextCollidesOrLeavesTheFigure(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		duration := rapid.Float64Range(0.02, 12).Draw(t, "duration")
		a := annotated(t, duration, rapid.SliceOfN(rapid.StringMatching(`[a-zWʃəŋː]{1,14}`), 0, 80).Draw(t, "words")...)
		l := mustCompose(t, a, nil, Options{
			Width: rapid.Float64Range(minWidth, 300).Draw(t, "width"),
			Start: duration * rapid.Float64Range(0, 0.9).Draw(t, "start"),
			Wrap:  rapid.SampledFrom([]float64{0, 2, 20}).Draw(t, "wrap"),
			Scale: rapid.SampledFrom([]Scale{LogHz, LinearHz, Semitones}).Draw(t, "scale"),
		})
		texts := shapesOf[drawing.Text](l)
		for i, one := range texts {
			const slack = 0.01 // pt
			b := l.typeface.bounds(one)
			b = drawing.Box{Left: b.Left + slack, Top: b.Top + slack, Right: b.Right - slack, Bottom: b.Bottom - slack}
			if !(b.Left >= 0 && b.Top >= 0 && b.Right <= l.Width && b.Bottom <= l.Height) {
				t.Fatalf("%q lies at %v, outside %g by %g", one.Content, b, l.Width, l.Height)
			}
			for _, other := range texts[:i] {
				if b.Overlaps(l.typeface.bounds(other)) {
					t.Fatalf("%q at %v runs into %q", one.Content, b, other.Content)
				}
			}
		}
	})
}

func TestBuiltInFontHasIPA(t *testing.T) {
	face, err := newTypeface(nil)
	if err != nil {
		t.Fatal(err)
	}
	symbols := []rune("æçðøħŋœβθχǀǁǂǃˈˌːˑʰʲʷˠˤ˞˥˦˧˨˩Ø¹²³⁴⁵\u0303\u0325\u0329\u032a\u032f\u0361")
	for r := 'ɐ'; r <= 'ʯ'; r++ {
		symbols = append(symbols, r)
	}
	if missing := slices.DeleteFunc(symbols, face.isBuiltIn); len(missing) > 0 {
		t.Errorf("it lacks %q", string(missing))
	}
}

func TestWarnings(t *testing.T) {
	for want, words := range map[string][]string{
		"no room for 300": slices.Repeat([]string{"crowded"}, 300),
		"no font has":     {"\U000F0001"},
		"right to left":   {"שלום"},
	} {
		if _, warnings := mustWrite(t, annotated(t, 1, words...), nil, Options{Format: PDF}); len(warnings) != 1 || !strings.Contains(warnings[0], want) {
			t.Errorf("got %q, want %q", warnings, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	a := annotated(t, 1, "word")
	for want, o := range map[string]Options{
		"use svg, png or pdf":        {Format: "gif"},
		"must come after the start":  {Start: 2, End: 1},
		"must be seconds":            {Start: math.NaN()},
		"recording's 1.000 s":        {Start: 2},
		"must run upward":            {MinF0: 300, MaxF0: 100},
		"use 60 to 5000 mm":          {Width: 1e9},
		"too many for a PNG":         {Format: PNG, Width: maxWidth, DPI: maxDPI},
		"1000 lines are too many":    {Wrap: 0.001},
		`no tier is named "glosses"`: {Tiers: []string{"glosses"}},
		"TrueType or OpenType":       {Font: []byte("not a font")},
	} {
		if _, err := Write(io.Discard, a, nil, o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
