package stylize_test

import (
	"fmt"
	"math"

	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

func ExampleMomel() {
	// A second of voice that rises from 100 to 200 Hz and falls back.
	track := &pitch.Track{Step: 0.01, F0: make([]float32, 101)}
	for frame := range track.F0 {
		track.F0[frame] = float32(150 - 50*math.Cos(2*math.Pi*track.Time(frame)))
	}
	for _, target := range stylize.Momel(track, stylize.MomelOptions{}) {
		fmt.Printf("%.1f s %.0f Hz\n", target.Time, target.F0)
	}
	// Output:
	// 0.0 s 101 Hz
	// 0.5 s 199 Hz
	// 1.0 s 101 Hz
}
