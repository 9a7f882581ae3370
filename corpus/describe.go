package corpus

import (
	"cmp"
	"iter"
	"path/filepath"
	"slices"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/export/mate/standoff"
	"github.com/prosody/prosody/internal/text/praat"
	"github.com/prosody/prosody/internal/text/table"
	"github.com/prosody/prosody/pitch"
	"github.com/prosody/prosody/stylize"
)

// Contents is what a file turns out to hold: sound, or else tiers.
type Contents struct {
	Path     string  `json:"file"`
	Duration float64 `json:"duration"` // s
	*Sound
	Tiers    []Tier   `json:"tiers,omitzero"`
	Warnings []string `json:"warnings,omitzero"`
}

// Sound describes a recording. Full scale is 1.
type Sound struct {
	Container string    `json:"container"`
	Encoding  string    `json:"encoding"`
	Rate      int       `json:"rate"` // Hz
	Channels  int       `json:"channels"`
	Frames    int64     `json:"frames"`
	RMS       []float64 `json:"rms"`  // of each channel
	Peak      []float64 `json:"peak"` // of each channel
}

// A Tier describes one row of labels, one contour, or one type of MATE element.
type Tier struct {
	Name  string `json:"name"`
	Kind  string `json:"kind"` // "interval", "point", "frame" or "untimed"
	Count int    `json:"count"`
}

const (
	frameKind   = "frame"
	untimedKind = "untimed"
)

// Describe reads each file that an input of [Find] stands for, to its end.
// With an error, which does not name the file, only the Path is set.
func Describe(input string) iter.Seq2[Contents, error] {
	return func(yield func(Contents, error) bool) {
		recordings, err := FindOptions{}.expand(input)
		if err != nil {
			recordings = []Recording{{Path: input, fault: err}}
		}
		seen := map[string]bool{} // as segments share a file
		for _, r := range recordings {
			path := cmp.Or(r.Path, r.Name)
			if seen[path] {
				continue
			}
			seen[path] = true
			contents, err := describe(r)
			if err != nil {
				contents = Contents{}
			}
			if contents.Path = path; !yield(contents, err) {
				return
			}
		}
	}
}

func describe(r Recording) (Contents, error) {
	t := &task{Recording: r}
	if err := cmp.Or(r.fault, unreadable(t.addSources())); err != nil {
		return Contents{}, err
	}
	switch {
	case t.startsFromSound():
		return describeSound(r.Path)
	case t.isMATE():
		return describeMATE(r.Path)
	case isTierFile(r.Path):
		return describeLabels(r.Path)
	case labelTables[levelSuffix(r.Path)] != "" && hasExtension(r.Path, ".csv"):
		if contents, err := describeLabelTable(r.Path); err == nil {
			return contents, nil
		}
	case namedLevel(r.Path) != "" || praat.Sniff(glance(r.Path)) && !mentionsClass(glance(r.Path), "TextGrid"):
		return describeContour(r.Path)
	}
	first, second := describeLabels, describeContour
	if hasExtension(r.Path, ".csv", ".tsv", ".txt", ".PitchTier") {
		first, second = second, first
	}
	contents, err := first(r.Path)
	if err != nil {
		if contents, err := second(r.Path); err == nil {
			return contents, nil
		}
	}
	return contents, err
}

func describeSound(path string) (Contents, error) {
	decoder, err := audio.Open(path)
	if err != nil {
		return Contents{}, err
	}
	defer decoder.Close()
	levels, err := decoder.Measure()
	f := decoder.Format()
	return Contents{
		Duration: float64(levels.Frames) / float64(f.Rate),
		Sound:    &Sound{f.Container, f.Encoding, f.Rate, f.Channels, levels.Frames, levels.RMS, levels.Peak},
		Warnings: decoder.Warnings(),
	}, err
}

func describeLabels(path string) (Contents, error) {
	tiers, warnings, err := new(batch).readTiers(path, "", 0)
	c := Contents{Tiers: []Tier{}, Warnings: warnings}
	for _, tier := range tiers {
		count := len(tier.Items)
		if tier.Kind == align.Intervals && hasExtension(path, ".TextGrid") {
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
	tier := Tier{Name: levelSuffix(path)[1:], Kind: string(labelTables[levelSuffix(path)])}
	err = readRows(path, []table.Column{{Names: []string{"time", "end"}, Numeric: true}}, func(row *table.Rows) {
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
	level := namedLevel(path)
	if level == Momel || level == CloseCopy || mentionsClass(glance(path), "PitchTier") {
		points, err := parseText(path, stylize.ReadPoints)
		c := Contents{Tiers: []Tier{{string(cmp.Or(level, F0)), string(align.Points), len(points)}}}
		if len(points) > 0 {
			c.Duration = points[len(points)-1].Time
		}
		return c, err
	}
	track, err := parseText(path, pitch.Read)
	if err != nil {
		return Contents{}, err
	}
	return Contents{Duration: track.Duration, Tiers: []Tier{{string(F0), frameKind, len(track.F0)}}}, nil
}

// describeMATE counts the elements of each type in a document, or in all of a folder's.
func describeMATE(path string) (Contents, error) {
	files := []string{path}
	if isFolder(path) {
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
