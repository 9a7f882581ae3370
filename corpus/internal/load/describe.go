package load

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/export/mate/standoff"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/text/praat"
	"github.com/prosody/prosody/internal/text/table"
	"github.com/prosody/prosody/stylize"
)

// Contents is what a file turns out to hold: sound, or else tiers.
type Contents struct {
	Duration float64 // s
	Sound    *SoundInfo
	*Speech
	Tiers    []Tier
	Warnings []string
}

// SoundInfo describes a recording.
type SoundInfo struct {
	Container, Encoding string
	Rate, Channels      int
	Frames              int64
	RMS, Peak           []float64 // of each channel
}

// Speech is the first and last time in a transcript.
type Speech struct{ Start, End float64 } // s

// A Tier describes one row of labels, one contour, or one type of MATE element.
type Tier struct {
	Name, Kind string
	Count      int
}

const (
	frameKind   = "frame"
	untimedKind = "untimed"
)

// Describe reads an entry's file to its end.
func Describe(e *catalog.Entry, open OpenDecoder) (Contents, error) {
	if e.Fault != nil {
		return Contents{}, e.Fault
	}
	if err := e.FindFiles(); err != nil {
		return Contents{}, err
	}
	switch e.Kind() {
	case catalog.TranscriptFile:
		return describeTranscript(e.Path)
	case catalog.SoundFile:
		return describeSound(e, open)
	case catalog.MATEFile:
		return describeMATE(e.Path)
	case catalog.TierFile:
		return describeLabels(e.Path)
	case catalog.ToneTable, catalog.LabelTable:
		if !infile.HasExtension(e.Path, ".csv") {
			return describeContour(e.Path)
		}
		if contents, err := describeLabelTable(e.Path); err == nil {
			return contents, nil
		}
	case catalog.LevelFile, catalog.PraatFile:
		return describeContour(e.Path)
	}
	// Try both readers, and report the error of the one that the extension suggests.
	first, second := describeLabels, describeContour
	if infile.HasExtension(e.Path, ".csv", ".tsv", ".txt", ".PitchTier") {
		first, second = second, first
	}
	contents, err := first(e.Path)
	if err != nil {
		if contents, err := second(e.Path); err == nil {
			return contents, nil
		}
	}
	return contents, err
}

// OpenDecoder returns the decoder of an entry's audio, and a function that closes it.
type OpenDecoder func(context.Context, *catalog.Entry) (*audio.Decoder, func() error, error)

func describeSound(e *catalog.Entry, open OpenDecoder) (Contents, error) {
	decoder, closer, err := open(context.Background(), e)
	if err != nil {
		return Contents{}, err
	}
	defer closer() //nolint:errcheck // it has been read to its end
	levels, err := decoder.Measure()
	f := decoder.Format()
	return Contents{
		Duration: float64(levels.Frames) / float64(f.Rate),
		Sound:    &SoundInfo{f.Container, f.Encoding, f.Rate, f.Channels, levels.Frames, levels.RMS, levels.Peak},
		Warnings: decoder.Warnings(),
	}, err
}

func describeLabels(path string) (Contents, error) {
	tiers, warnings, err := new(Loader).readTiers(path, align.ReadOptions{})
	c := Contents{Tiers: []Tier{}, Warnings: warnings}
	for _, tier := range tiers {
		count := len(tier.Items)
		if tier.Kind == align.Intervals && infile.HasExtension(path, ".TextGrid") {
			count = max(count, 1) // Praat fills a bare tier with an empty interval
		}
		c.Tiers = append(c.Tiers, Tier{tier.Name, string(tier.Kind), count})
		c.Duration = max(c.Duration, tier.End)
	}
	return c, err
}

// labelTables is the kind of tier in a file NAME.LEVEL.csv.
var labelTables = map[string]align.TierKind{".intsint": align.Points, ".tobi": align.Points, ".breaks": align.Points, ".ipo": align.Intervals}

func describeLabelTable(path string) (c Contents, err error) {
	tier := Tier{Name: catalog.LevelSuffix(path)[1:], Kind: string(labelTables[catalog.LevelSuffix(path)])}
	err = table.ReadFile(path, []table.Column{{Names: []string{"time", "end"}, Numeric: true}}, func(row *table.Rows) {
		tier.Count++
		if time := row.Number(0); time > c.Duration {
			c.Duration = time
		}
	})
	c.Tiers = []Tier{tier}
	return c, err
}

// describeContour reads a track or targets. A PitchTier, which may be either, counts as points.
func describeContour(path string) (Contents, error) {
	level := catalog.NamedLevel(path)
	if level == catalog.Momel || level == catalog.CloseCopy || praat.Mentions(infile.Glance(path), "PitchTier") {
		points, err := infile.ParseText(path, stylize.ReadPoints)
		c := Contents{Tiers: []Tier{{string(cmp.Or(level, catalog.F0)), string(align.Points), len(points)}}}
		if len(points) > 0 {
			c.Duration = points[len(points)-1].Time
		}
		return c, err
	}
	track, err := infile.ParseText(path, new(Loader).readTrack)
	if err != nil {
		return Contents{}, err
	}
	return Contents{Duration: track.Duration, Tiers: []Tier{{string(catalog.F0), frameKind, len(track.F0)}}}, nil
}

// describeMATE counts the elements of each type in a document, or in all of a folder's.
func describeMATE(path string) (Contents, error) {
	files := []string{path}
	if infile.IsFolder(path) {
		folder, err := standoff.List(path)
		if err != nil {
			return Contents{}, err
		}
		files = slices.DeleteFunc(folder.Files, func(file string) bool { return filepath.Base(file) == "reso.xml" })
	}
	c := Contents{Tiers: []Tier{}}
	places := map[string]int{}
	var reader standoff.Reader
	for _, file := range files {
		document, err := reader.Load(file)
		if err != nil {
			return c, err
		}
		for _, element := range document.Elements[1:] {
			if _, known := places[element.Name]; !known {
				places[element.Name] = len(c.Tiers)
				c.Tiers = append(c.Tiers, Tier{Name: element.Name, Kind: untimedKind})
			}
			span, _ := element.Span() // a broken link leaves it untimed; reporting that is validation's job
			c.Tiers[places[element.Name]].add(span)
			c.Duration = max(c.Duration, span.End)
		}
	}
	return c, nil
}

func (t *Tier) add(span standoff.Span) {
	t.Count++
	switch {
	case span.End > span.Start:
		t.Kind = string(align.Intervals)
	case span.Known() && t.Kind == untimedKind:
		t.Kind = string(align.Points)
	}
}
