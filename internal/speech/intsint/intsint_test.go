package intsint

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/prosody/prosody/stylize"
)

func TestNoSteadyToneContradictsItsStep(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var targets stylize.Spline
		time, f0 := 0.0, 150.0
		for range rapid.IntRange(1, 30).Draw(t, "targets") {
			time += rapid.Float64Range(0.04, 0.6).Draw(t, "gap")
			f0 = min(max(f0*math.Exp2(rapid.Float64Range(-0.7, 0.7).Draw(t, "step")), 45), 900)
			targets = append(targets, stylize.Point{Time: time, F0: f0})
		}
		o := rapid.SampledFrom([]Options{{Steady: true}, {Steady: true, Key: 150, Span: 0.5}}).Draw(t, "options")
		coding := Code(targets, o)
		decoded := coding.Decode()
		for i, tone := range coding.Tones {
			if i == 0 || targets[i].Time-targets[i-1].Time > pause {
				if !slices.Contains(absoluteTones, tone) {
					t.Fatalf("%v after a pause", tone)
				}
				continue
			}
			step := 12 * math.Log2(targets[i].F0/targets[i-1].F0)
			allowed := map[string]bool{"S": math.Abs(step) < 1, "H": step > 0, "U": step > 0, "L": step < 0, "D": step < 0, "T": true, "B": true}
			if !allowed[tone.String()] || math.Abs(step) > 1 && (decoded[i]-decoded[i-1])*step < 0 {
				t.Fatalf("%v, from %g to %g Hz, for a step of %.2f st", tone, decoded[i-1], decoded[i], step)
			}
		}
		if again := Code(targets, Options{Steady: true, Key: coding.Key, Span: coding.Span}); fmt.Sprint(again) != fmt.Sprint(coding) {
			t.Fatalf("%v in its own register is %v", coding, again)
		}
	})
}

func TestSteadyCodingFindsTheTonesThatMadeTheTargets(t *testing.T) {
	made := Coding{Key: 200, Span: 1}
	for _, symbol := range strings.Fields("M T S B H L U T D B") {
		tone, _ := ParseTone(symbol)
		made.Tones = append(made.Tones, tone)
	}
	var targets stylize.Spline
	for i, f0 := range made.Decode() {
		targets = append(targets, stylize.Point{Time: 0.2 * float64(i), F0: f0})
	}
	got := Code(targets, Options{Steady: true})
	if !slices.Equal(got.Tones, made.Tones) || math.Abs(got.Key-200) > 1 || math.Abs(got.Span-1) > 0.03 {
		t.Errorf("got %v, want %v", got, made)
	}
}
