package label

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/prosody/prosody/internal/testing/testenv"
	"github.com/prosody/prosody/internal/text/table"
	"github.com/prosody/prosody/stylize"
)

func intsintSymbols(c *INTSINT) string {
	var symbols strings.Builder
	for _, t := range c.Tones {
		symbols.WriteString(string(t.Tone))
	}
	return symbols.String()
}

// evenTargets spaces heights in Hz a fifth of a second apart.
func evenTargets(heights ...float64) stylize.Spline {
	var targets stylize.Spline
	for i, hz := range heights {
		targets = append(targets, stylize.Point{Time: 0.2 * float64(i), F0: hz})
	}
	return targets
}

func TestCodeINTSINT(t *testing.T) {
	fixed := INTSINTOptions{Key: 200, Span: 2}
	for _, c := range []struct {
		name      string
		targets   stylize.Spline
		o         INTSINTOptions
		tones     string
		key, span float64
	}{
		{"searched", evenTargets(240, 340, 240, 286), INTSINTOptions{}, "MTLH", 240, 1},
		{"every tone", evenTargets(200, 400, 400, 100, 141, 238, 192, 139), fixed, "MTSBUHDL", 200, 2},
		{"after a pause", stylize.Spline{{Time: 0, F0: 200}, {Time: 0.5, F0: 200}, {Time: 1.01, F0: 200}}, fixed, "MSM", 200, 2},
		{"monotone", evenTargets(120, 120.2, 120), INTSINTOptions{}, "MSS", 120, 0.5},
		{"one target", evenTargets(180), INTSINTOptions{}, "M", 180, 0.5},
		{"above Hirst's limit", evenTargets(700, 990, 495), INTSINTOptions{}, "MTB", 700, 1},
		{"none", nil, INTSINTOptions{}, "", 0, 0},
	} {
		got := CodeINTSINT(c.targets, c.o)
		if intsintSymbols(got) != c.tones || got.Key != c.key || got.Span != c.span {
			t.Errorf("%s: got %s, %g Hz, %g; want %s, %g Hz, %g", c.name, intsintSymbols(got), got.Key, got.Span, c.tones, c.key, c.span)
		}
	}
}

func TestFitRegisterSpansASpeakersRecordings(t *testing.T) {
	recordings := []stylize.Spline{evenTargets(200, 400, 200), nil, evenTargets(200, 100, 200)}
	if key, span := FitRegister(recordings, INTSINTOptions{}); key != 200 || span != 2 {
		t.Errorf("got %g Hz and %g octaves, want 200 and 2", key, span)
	}
	if key, _ := FitRegister(recordings, INTSINTOptions{Key: 190}); key != 190 {
		t.Errorf("got %g Hz, want the key that was given", key)
	}
}

func TestINTSINTOptionsValidate(t *testing.T) {
	for _, o := range []INTSINTOptions{{Key: -1}, {Key: 5000}, {Key: math.NaN()}, {Span: 12}, {Span: -1}} {
		if o.Validate() == nil {
			t.Errorf("%+v was accepted", o)
		}
	}
}

// plainINTSINT is the coding in its slow and obvious form.
func plainINTSINT(targets stylize.Spline, key, span float64) (tones string, cost float64) {
	mid := math.Log2(key)
	top, bottom, p := mid+span/2, mid-span/2, 0.0
	for i, target := range targets {
		symbols, values := "STBHLUD", []float64{p, top, bottom, p + (top-p)/2, p - (p-bottom)/2, p + (top-p)/4, p - (p-bottom)/4}
		if i == 0 || target.Time-targets[i-1].Time > 0.5 {
			symbols, values = "MTB", []float64{mid, top, bottom}
		}
		z, best := math.Log2(target.F0), 0
		for j, value := range values {
			if math.Abs(value-z) < math.Abs(values[best]-z) {
				best = j
			}
		}
		p = values[best]
		tones, cost = tones+symbols[best:best+1], cost+(p-z)*(p-z)
	}
	return tones, cost
}

func TestCodeINTSINTFindsTheBestRegisterAndDecodes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// Heights off any whole number cannot tie, and the first two are no monotone.
		targets, sum := evenTargets(110.37, 151.19), 0.0
		for _, hz := range rapid.SliceOfN(rapid.IntRange(80, 390), 0, 8).Draw(t, "heights") {
			gap := rapid.SampledFrom([]float64{0.2, 0.7}).Draw(t, "gap")
			targets = append(targets, stylize.Point{Time: targets[len(targets)-1].Time + gap, F0: float64(hz) + 0.123})
		}
		coding := CodeINTSINT(targets, INTSINTOptions{})
		tones, cost := plainINTSINT(targets, coding.Key, coding.Span)
		if got := intsintSymbols(coding); got != tones {
			t.Fatalf("got %s, want %s", got, tones)
		}
		for i, decoded := range coding.Decode() {
			if decoded.F0 != coding.Tones[i].Decoded {
				t.Fatalf("tone %d decodes to %v, but is %+v", i, decoded, coding.Tones[i])
			}
			sum += math.Log2(targets[i].F0)
		}
		centre := math.Round(math.Exp2(sum / float64(len(targets))))
		for key := centre - 50; key < centre+50; key++ {
			for tenths := 5.0; tenths < 25; tenths++ {
				if _, other := plainINTSINT(targets, key, tenths/10); other < cost-1e-12 {
					t.Fatalf("%g Hz and %g octaves beat %+v", key, tenths/10, coding)
				}
			}
		}
	})
}

// referenceRows returns a table's cells, for columns of the given names.
func referenceRows(t *testing.T, path string, row func(*table.Rows), names ...string) {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var columns []table.Column
	for _, name := range names {
		columns = append(columns, table.Column{Names: []string{name}})
	}
	rows, err := table.Parse(string(text), columns...)
	if err != nil {
		t.Fatal(err)
	}
	for rows.Next() {
		row(rows)
	}
	if rows.Err() != nil {
		t.Fatal(rows.Err())
	}
}

func TestINTSINTMatchesTheReference(t *testing.T) {
	folder := testenv.Shared(t, "data/momel")
	var files, tones int
	referenceRows(t, filepath.Join(folder, "key_span.csv"), func(file *table.Rows) {
		var targets stylize.Spline
		var want string
		referenceRows(t, filepath.Join(folder, file.Text(0)+".intsint.csv"), func(r *table.Rows) {
			targets, want = append(targets, stylize.Point{Time: r.Number(0), F0: r.Number(1)}), want+r.Text(2)
		}, "time", "f0", "tone")
		got := CodeINTSINT(targets, INTSINTOptions{})
		if intsintSymbols(got) != want || got.Key != file.Number(1) || got.Span != file.Number(2) {
			t.Errorf("%s: got %s, %g Hz, %g; want %s, %s Hz, %s", file.Text(0), intsintSymbols(got), got.Key, got.Span, want, file.Text(1), file.Text(2))
		}
		files, tones = files+1, tones+len(want)
	}, "name", "key", "span")
	if t.Logf("compared %d tones in %d files", tones, files); tones == 0 {
		t.Error("there are no references")
	}
}

func BenchmarkCodeINTSINT(b *testing.B) {
	phrase := []float64{182, 240, 171, 205, 163, 168, 221, 150, 177, 131}
	for name, repeats := range map[string]int{"3s": 1, "1h": 1200} {
		heights := slices.Repeat(phrase, repeats)
		for i := range heights {
			heights[i] *= 1 + 0.1*math.Sin(float64(i*i))
		}
		targets := evenTargets(heights...)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				CodeINTSINT(targets, INTSINTOptions{})
			}
		})
	}
}

func TestSteadyCodingDoesNotCallALeapAboveTheRegisterSame(t *testing.T) {
	got := CodeINTSINT(evenTargets(120, 210, 160, 161), INTSINTOptions{Steady: true, Key: 120, Span: 0.7})
	if tones := intsintSymbols(got); tones != "MTTS" {
		t.Errorf("got %s, want MTTS", tones)
	}
}
