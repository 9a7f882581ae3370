package figure

import (
	"cmp"
	"fmt"
	"math"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/display"
)

const (
	legibleScale = 75  // pt/s at which tones and words can still be labelled
	ampleScale   = 150 // pt/s beyond which no labels make lines shorter
	labelSlack   = 1.2 // room for a tier's labels over their length
	maxAutoLines = 16  // beyond which the default is a one-line overview
	maxLines     = 200 // of one figure
	breakSlack   = 0.1 // share of a line by which a break may move to fall between words
)

// wrap divides a span into lines of about one length, all on the same scale.
func (l *layout) wrap(span display.Span, tiers []align.Tier) ([]timeAxis, error) {
	duration := span.End - span.Start
	autoWrap := (l.right - l.left) / l.neededScale(span, tiers) // s on a line
	count := max(1, math.Ceil(duration/cmp.Or(l.options.Wrap, autoWrap)))
	if l.options.Wrap == 0 && count > maxAutoLines {
		count = maxAutoLines
		if duration*legibleScale > maxAutoLines*(l.right-l.left) {
			count = 1
		}
	}
	if count > maxLines {
		return nil, fmt.Errorf("%.0f lines are too many for a figure; wrap at %.3g s or more, or draw a shorter stretch", count, 1.01*duration/maxLines)
	}
	lines := make([]timeAxis, int(count))
	start := span.Start
	longest := 0.0
	for i := range lines {
		end := span.End
		if i+1 < len(lines) {
			end = l.boundaryNear(span.Start+float64(i+1)*duration/count, breakSlack*duration/count)
		}
		lines[i].Span = display.Span{Start: start, End: end}
		longest = max(longest, end-start)
		start = end
	}
	for i := range lines {
		lines[i].left = l.left
		lines[i].scale = (l.right - l.left) / longest
		lines[i].continues = i > 0
	}
	return lines, nil
}

// boundaryNear returns the nearest word boundary within reach, or else the time itself.
func (l *layout) boundaryNear(time, reach float64) float64 {
	best := time
	for _, boundary := range l.boundaries {
		if distance := math.Abs(boundary - time); distance < reach {
			best, reach = boundary, distance
		}
	}
	return best
}

// neededScale returns the pt/s at which the labels of the densest tier have room.
func (l *layout) neededScale(span display.Span, tiers []align.Tier) float64 {
	scale := float64(legibleScale)
	for _, tier := range tiers {
		var length, duration float64
		for _, it := range tier.Items {
			if it.End > span.Start && it.Start < span.End {
				length += l.typeface.width(it.Label, smallestLabel) + labelGap
				duration += it.End - it.Start
			}
		}
		if duration > 0 {
			scale = max(scale, labelSlack*length/duration)
		}
	}
	return min(scale, ampleScale)
}
