package tobi

import (
	"strings"
	"testing"
)

func TestIsForeign(t *testing.T) {
	for text, want := range map[string]bool{
		"der Lappen liegt auf dem Tisch":      true,
		"waar hebben we het nou over":         true,
		"il est parti avec le train":          true,
		"Привет":                              true,
		"ni3 hao3 ma5 peng2":                  true,
		"her fiancé ran the café":             false,
		"Los Angeles hosts Vincent van Gogh":  false,
		"er um we met in a hat":               false,
		"apple banana cherry grape lemon fig": false,
		"":                                    false,
	} {
		if got := IsForeign(strings.Fields(text)); got != want {
			t.Errorf("%q: got %t", text, got)
		}
	}
}
