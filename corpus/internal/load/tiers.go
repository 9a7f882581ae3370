package load

import (
	"cmp"
	"errors"
	"io"
	"math"
	"sort"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/export/eaf"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/pairing"
	"github.com/prosody/prosody/internal/speech/phonetic"
	"github.com/prosody/prosody/internal/text/decimal"
)

// readTiers returns the tiers in a file, on the clock of the recording that the options name.
func (l *Loader) readTiers(file string, o align.ReadOptions) (tiers []align.Tier, warnings []string, err error) {
	if !infile.HasExtension(file, ".eaf") || o.Named {
		return l.labels.ReadFile(file, o)
	}
	tiers, err = infile.ParseText(file, func(r io.Reader) (tiers []align.Tier, err error) {
		tiers, warnings, err = eaf.ReadTiersOf(r, o.Path)
		return tiers, err
	})
	return tiers, warnings, err
}

// readOwnTiers returns what a label file has for one entry, timed from the entry's start.
func (l *Loader) readOwnTiers(e *catalog.Entry, file catalog.File, rate int) (tiers []align.Tier, warnings []string, err error) {
	o := align.ReadOptions{Rate: rate, Channel: int(e.Channel), Named: file.Path == l.Shared && e.Depth > 0}
	read := func(r pairing.Recording, strict bool) {
		o.Recording = r.Name
		o.Path = r.Path
		o.Depth = r.Depth
		o.Strict = strict
		if file.Path != l.Shared { // the file's path has already told apart recordings of one name
			o.Depth = 0
		}
		if !e.IsSound() {
			o.Path = e.Sound.Path
		}
		tiers, warnings, err = l.readTiers(file.Path, o)
	}
	ofWhole := file.OfWhole
	for i, name := range e.Names() {
		read(name, true)
		if !errors.Is(err, align.ErrNoRecording) {
			ofWhole = ofWhole || i > 0 && name.Name == e.Whole
			break
		}
	}
	if errors.Is(err, align.ErrNoRecording) {
		read(e.Names()[0], o.Named)
	}
	if err == nil && e.IsSegment() && (ofWhole || runsPast(tiers, e)) {
		tiers = cut(tiers, e.Start, cmp.Or(e.End, math.Inf(1)))
	}
	return tiers, warnings, err
}

// runsPast reports whether tiers that are named for a segment are timed by its whole recording.
func runsPast(tiers []align.Tier, e *catalog.Entry) bool {
	const slack = 0.1 // s; aligners pad their last frame
	first, last := math.Inf(1), 0.0
	for _, tier := range tiers {
		for _, item := range tier.Items {
			if !phonetic.IsGap(item.Label) {
				first, last = min(first, item.Start), max(last, item.End)
			}
		}
	}
	return e.End > 0 && last > e.End-e.Start+slack && (first >= e.Start-slack || last > e.End+slack)
}

// cut returns the items whose middles lie between two times in seconds, counted from the first.
func cut(tiers []align.Tier, start, end float64) []align.Tier {
	shift := func(time float64) float64 { return decimal.Round(min(max(time, start), end)-start, 9) }
	for i, tier := range tiers {
		first := sort.Search(len(tier.Items), func(k int) bool { return tier.Items[k].Start >= start })
		tiers[i] = align.Tier{Name: tier.Name, Kind: tier.Kind, End: shift(tier.End)}
		for _, item := range tier.Items[max(first-1, 0):] {
			if item.Start >= end {
				break
			}
			if middle := (item.Start + item.End) / 2; middle >= start && middle < end {
				tiers[i].Items = append(tiers[i].Items, align.Item{Start: shift(item.Start), End: shift(item.End), Label: item.Label})
			}
		}
	}
	return tiers
}
