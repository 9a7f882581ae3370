package decimal

import (
	"math"
	"strconv"
	"testing"

	"pgregory.net/rapid"
)

func TestAppendAgreesWithStrconv(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		places := rapid.IntRange(0, 16).Draw(t, "places")
		units := rapid.Int64Range(-1e13, 1e13).Draw(t, "units")
		x := (float64(units) + 0.25) / math.Pow10(places) // well away from a tie
		want := strconv.AppendFloat([]byte("x="), x, 'f', places, 64)
		if got := Append([]byte("x="), x, places); string(got) != string(want) {
			t.Fatalf("got %s, want %s", got, want)
		}
	})
}

func TestEveryGroupOfFourDigits(t *testing.T) {
	for n := range 10000 {
		if got, want := Short(float64(10001*n), 0), strconv.Itoa(10001*n); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	}
}

func TestShort(t *testing.T) {
	for want, x := range map[string]float64{
		"0": -0.0001, "100": 100, "1.5": 1.5, "-0.01": -0.01, "1": 0.9999, "36000000": 36e6,
		"NaN": math.NaN(), "+Inf": math.Inf(1), "100000000000000000000": 1e20,
	} {
		if got := Short(x, 3); got != want {
			t.Errorf("Short(%g, 3) = %s, want %s", x, got, want)
		}
	}
}

func BenchmarkAppend(b *testing.B) {
	buffer := make([]byte, 0, 64)
	b.Run("decimal", func(b *testing.B) {
		for x := 100.0; b.Loop(); x += 0.001 {
			Append(buffer, x, 2)
		}
	})
	b.Run("strconv", func(b *testing.B) {
		for x := 100.0; b.Loop(); x += 0.001 {
			strconv.AppendFloat(buffer, x, 'f', 2, 64)
		}
	})
}
