package main

import (
	"math"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/speech/synth"
	"github.com/prosody/prosody/pitch/internal/periodicity"
	"github.com/prosody/prosody/pitch/internal/scorer"
)

// sureOfPitch is the share of a voiced frame's probability that a teacher's best candidate needs.
const sureOfPitch = 0.8

// label gives a clean recording the f0 that a network finds in it. Its degraded
// copies then teach what the network could not have told from them alone.
func (r *recording) label(teacher *scorer.Scorer, analysis *periodicity.Analysis) {
	samples, _ := audio.ReadAll(audio.Resample(audio.FromSamples(r.samples, r.rate), rate))
	analysis.Analyze(samples, periodicity.Search{Floor: 50, Slowing: 1})
	for tile := range analysis.Tiles() {
		features := analysis.Features(tile)
		scores, voicing := teacher.Score(features)
		for c := periodicity.Margin; c < periodicity.Margin+periodicity.TileFrames; c++ {
			all := 1.0
			most := 0.0
			pitch := float32(0)
			for k, pitches := range features.Pitches() {
				if pitches[c] > periodicity.NoPitch+0.01 {
					each := odds(scores[k][c])
					all += each
					if each > most {
						most = each
						pitch = pitches[c]
					}
				}
			}
			hz := float64(synth.Unscored)
			if most > sureOfPitch*all {
				hz = periodicity.ReferencePitch * math.Exp2(float64(pitch))
			}
			r.f0 = append(r.f0, hz)
			r.voicing = append(r.voicing, 1/(1+odds(-voicing[c])))
		}
	}
}
