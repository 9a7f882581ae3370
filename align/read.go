package align

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/prosody/prosody/internal/pairing"
	"github.com/prosody/prosody/internal/text/filekind"
	"github.com/prosody/prosody/internal/text/praat"
	"github.com/prosody/prosody/internal/text/textfile"
)

// ReadOptions tells [ReadFile] about the recording that the labels belong to.
type ReadOptions struct {
	// Rate is the sample rate in Hz, by which TIMIT's files count time.
	// The default is TIMIT's own, 16000.
	Rate int
	// Recording picks one from a file that names them, such as a CTM. Names pair
	// whatever their case, Unicode form or audio extension.
	Recording string
	// Path, the recording's file, and Depth, the number of elements at the end of
	// Recording that no other recording's name has, tell namesakes apart.
	Path  string
	Depth int
	// Strict refuses a file whose one recording has another name. It is otherwise used, with a warning.
	Strict bool
	// Named refuses a file that names no recordings, as one that is to serve several must.
	Named bool
	// Channel, counted from 1, picks among the channels of a CTM. With 0 each is a speaker.
	Channel int
}

// ErrNoRecording is wrapped by the error for a file that names recordings, but not the one asked for.
var ErrNoRecording = errors.New("has no recording")

// Limits on a label file.
const (
	maxFileSize = praat.MaxFileSize // bytes
	maxTiers    = praat.MaxTiers
	maxLabel    = praat.MaxLabel // bytes
	maxTime     = 1e7            // s; over 100 days
)

// ReadFile returns the tiers in a TextGrid; TIMIT, HTK, HTS or xlabel labels;
// a BAS Partitur, CTM or SPPAS XRA file; an aligner's or recogniser's JSON; or a table of start, end and label.
func ReadFile(path string, o ReadOptions) (tiers []Tier, warnings []string, err error) {
	return new(Catalog).ReadFile(path, o)
}

// A labelFile is the tiers of one recording, or of many.
type labelFile struct {
	tiers       []Tier
	byRecording map[string][]Tier // nil unless the format names recordings
	names       pairing.Index     // of byRecording
	isCTM       bool
	warnings    []string
}

func load(path string, rate int) (*labelFile, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, withoutPath(err)
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.Size() > maxFileSize {
		return nil, errTooLarge
	}
	data, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	if err != nil {
		return nil, withoutPath(err)
	}
	return parse(data, filepath.Base(path), rate)
}

var errTooLarge = fmt.Errorf("larger than the limit of %d MiB; split the recording", maxFileSize>>20)

func withoutPath(err error) error {
	if pathError, ok := errors.AsType[*os.PathError](err); ok {
		return pathError.Err
	}
	return err
}

// parse reads a label file, whose format it tells from the content, and failing that from the file's name.
func parse(data []byte, name string, rate int) (f *labelFile, err error) {
	f = new(labelFile)
	switch {
	case len(data) > maxFileSize:
		err = errTooLarge
	case praat.Sniff(data) || extension(name) == ".textgrid":
		f.tiers, err = parseTextGrid(data)
	default:
		err = f.parseText(data, name, rate)
	}
	if err != nil {
		return nil, err
	}
	for _, recording := range slices.Sorted(maps.Keys(f.byRecording)) {
		f.names.Add(recording)
	}
	if _, err := textfile.Decode(data); err == nil && textfile.IsLegacy(data) {
		f.warnings = append(f.warnings, "not Unicode, so read as Latin-1; if letters look wrong, save the file as UTF-8")
	}
	return f, nil
}

func (f *labelFile) parseText(data []byte, name string, rate int) error {
	text, err := textfile.Decode(data)
	start := strings.TrimSpace(text)
	switch kind := filekind.Of(data); {
	case kind == "XML":
		f.tiers, err = parseXRA(text)
	case kind == "JSON":
		err = f.parseJSON(text)
	case kind != "":
		err = fmt.Errorf("is %s, which %w", kind, errNoLabels)
	case err != nil:
	case strings.HasPrefix(start, mlfHeader):
		f.byRecording, err = parseMLF(text)
	case strings.HasPrefix(start, "LHD:") || extension(name) == ".par":
		f.tiers, err = parsePartitur(text, rate)
	case extension(name) == ".ctm" || extension(name) == "" && strings.HasPrefix(name, "ctm"):
		f.byRecording, err = parseCTM(text)
		f.isCTM = true
	case isXlabel(text):
		f.tiers, err = parseXlabel(text, name)
	default:
		err = f.parseSegments(text, name, rate)
	}
	return err
}

func extension(name string) string { return strings.ToLower(filepath.Ext(name)) }

// tiersOf returns one recording's tiers.
func (f *labelFile) tiersOf(o ReadOptions) (tiers []Tier, warnings []string, err error) {
	name, found := f.names.Find(pairing.Recording{Name: o.Recording, Path: o.Path, Depth: o.Depth})
	switch count := len(f.byRecording); {
	case f.byRecording == nil && o.Named:
		return nil, nil, errors.New("one alignment file cannot serve several recordings; " +
			"give option `align` a folder, a CTM or MLF file, or a table with a column \"file\"")
	case f.byRecording == nil:
		return f.tiers, nil, nil
	case count == 0:
		return nil, nil, errNoLabels
	case found:
	case o.Strict || count > 1 && o.Recording != "":
		return nil, nil, fmt.Errorf("%w %.60q; name the audio files as it names them, such as %.60q",
			ErrNoRecording, o.Recording, f.names.First())
	case count > 1:
		return nil, nil, fmt.Errorf("holds %d recordings, such as %.60q; give it with option `align` beside their audio", count, f.names.First())
	default:
		name = f.names.First()
		if o.Recording != "" {
			warnings = []string{fmt.Sprintf("it is used although it names another recording, %.60q; check that it is this one's", name)}
		}
	}
	tiers = f.byRecording[name]
	if f.isCTM && o.Channel > 0 {
		tiers = onChannel(tiers, o.Channel)
	}
	return tiers, warnings, nil
}

var errNoLabels = errors.New("holds no labels with times; give an aligner's output")

func parseTextGrid(data []byte) ([]Tier, error) {
	object, err := praat.Parse(data)
	if err != nil {
		return nil, err
	}
	grid, ok := object.(*praat.TextGrid)
	if !ok {
		return nil, fmt.Errorf("holds a Praat %s, which has no labels; give a TextGrid", object.Class())
	}
	tiers := make([]Tier, len(grid.Tiers))
	for i, tier := range grid.Tiers {
		tiers[i] = Tier{Name: tier.Name, Kind: Intervals, Start: tier.Start, End: tier.End, Items: make([]Item, len(tier.Items))}
		if tier.Points {
			tiers[i].Kind = Points
		}
		for j, item := range tier.Items {
			tiers[i].Items[j] = Item(item)
		}
	}
	return tiers, nil
}

// newTier makes a tier for a format that gives it no extent of its own.
func newTier(name string, kind TierKind, items []Item) Tier {
	slices.SortStableFunc(items, func(a, b Item) int { return cmp.Compare(a.Start, b.Start) })
	tier := Tier{Name: name, Kind: kind, Items: items}
	for _, item := range items {
		tier.Start = min(tier.Start, item.Start)
		tier.End = max(tier.End, item.End)
	}
	return tier
}
