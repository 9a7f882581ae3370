package align

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/pairing"
)

// labelExtensions are those of label files, the most informative format first.
var labelExtensions = strings.Fields(`.textgrid .par .xra .phn .wrd .mau .lab .phones .syl .words .ctm
	.ton .tone .tones .brk .break .breaks .misc .xml .eaf .json .csv .tsv`)

// isGeneric reports whether files named so are as often something other than labels.
func isGeneric(name string) bool {
	return slices.Contains([]string{".json", ".csv", ".tsv"}, extension(name))
}

// labelSuffixes may come between a recording's name and a label extension, as
// in NAME-palign.xra and NAME_words.TextGrid. The fullest comes first.
var labelSuffixes = strings.Fields(`merge aligned align palign salign syll syllable syllables phone phones word words state tobi`)

const suffixSeparators = "-_."

// Find returns the label files of a recording: those beside it that bear its
// name, MATE's phone.xml and word.xml in a folder of that name, or else a
// phones.ctm and words.ctm that hold it. The recording need not exist, so its
// path may be moved to a parallel folder.
//
// Files that only repeat the levels of a better one are left out, so that the
// tiers of all those returned can go to [FromTiers] together. [ReadFile] reads
// all but .xml and .eaf files, which are returned only if there are no others.
func Find(audioPath string) []string {
	paths, _ := new(Catalog).Find(audioPath)
	return paths
}

// Find is like the function [Find]. If it finds nothing, it warns of a file
// whose name comes close.
func (c *Catalog) Find(audioPath string) (paths, warnings []string) {
	folder := filepath.Dir(audioPath)
	stem := stemOf(filepath.Base(audioPath))
	names := listing(c.list(folder))
	own, near := names.labelFilesOf(stem)
	if spelt, found := c.respell(folder, stem, own); found {
		own, _ = names.labelFilesOf(spelt)
		if own != nil && pairing.Plain(spelt) != pairing.Plain(stem) {
			warnings = append(warnings, fmt.Sprintf("%s is used, although its name is spelt differently", filepath.Join(folder, own[0])))
		}
	}
	if _, ok := slices.BinarySearch(names, stem); ok {
		own = append(own, listing(c.list(filepath.Join(folder, stem))).mateFiles(stem)...)
	}
	if own == nil && (filepath.Base(folder) == stem || names.hasOneRecording()) {
		own = names.mateFiles("")
	}
	if own == nil {
		own = c.sharedFiles(folder, stem)
	}
	for _, name := range own {
		paths = append(paths, filepath.Join(folder, name))
	}
	paths, faults := c.withoutRepeats(paths, stem)
	if paths != nil {
		return paths, warnings
	}
	if near != "" {
		faults = append(faults, fmt.Sprintf("%s is not used, as its name differs; if it is this recording's alignment, give it with option `align`",
			filepath.Join(folder, near)))
	}
	return nil, faults
}

// respell returns the stem of the label files that have nearly a recording's
// name and belong to no other, unless it has some of its own.
func (c *Catalog) respell(folder, stem string, own []string) (spelt string, found bool) {
	if own != nil {
		return "", false
	}
	once, _ := c.stems.LoadOrStore(folder, sync.OnceValue(func() *pairing.Index {
		names := listing(c.list(folder))
		index := new(pairing.Index)
		for _, name := range names {
			if stem, ok := LabelStem(name); ok && !names.hasRecording(stem) && !names.hasRecording(stemOf(name)) {
				index.Add(stem)
			}
		}
		return index
	}))
	return once.(func() *pairing.Index)().Find(pairing.Recording{Name: stem})
}

// LabelStem returns the name of the recording that a label file would belong
// to, such as "take" for take_words.lab. It reports whether the file may hold labels.
func LabelStem(fileName string) (stem string, ok bool) {
	stem = stemOf(fileName)
	if i := strings.LastIndexAny(stem, suffixSeparators); i > 0 && slices.Contains(labelSuffixes, strings.ToLower(stem[i+1:])) {
		stem = stem[:i]
	}
	return stem, isLabelFile(fileName)
}

// sharedFiles returns those of a folder's phones.ctm and words.ctm that hold a
// recording, or are faulty and so may.
func (c *Catalog) sharedFiles(folder, recording string) (names []string) {
	for _, name := range []string{"phones.ctm", "words.ctm"} {
		if _, listed := slices.BinarySearch(c.list(folder), name); !listed {
			continue
		}
		o := ReadOptions{Recording: recording, Strict: true}
		if _, _, err := c.ReadFile(filepath.Join(folder, name), o); !errors.Is(err, ErrNoRecording) {
			names = append(names, name)
		}
	}
	return names
}

func stemOf(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }

// A listing is the sorted names in a folder.
type listing []string

func (l listing) withPrefix(prefix string) listing {
	first, _ := slices.BinarySearch(l, prefix)
	limit, _ := slices.BinarySearch(l, prefix+"\xff")
	return l[first:limit]
}

// labelFilesOf returns a recording's label files, best first, and one that
// belongs to no other recording and has nearly its name.
func (l listing) labelFilesOf(stem string) (own []string, near string) {
	for _, separator := range suffixSeparators {
		for _, name := range l.withPrefix(stem + string(separator)) {
			switch suffix := suffixOf(name, stem); {
			case !isLabelFile(name) || suffix != "" && l.hasRecording(stemOf(name)):
			case extension(name) == ".xml":
				if suffix == "phone" || suffix == "word" {
					own = append(own, name)
				}
			case isGeneric(name) && suffix != "" && (separator == '.' || !slices.Contains(labelSuffixes, suffix)) && !audio.HasExtension(stemOf(name)):
				// such as NAME.words.csv, which a run writes
			case suffix == "" || slices.Contains(labelSuffixes, suffix) || audio.HasExtension("."+suffix):
				own = append(own, name)
			default:
				near = cmp.Or(near, name)
			}
		}
	}
	slices.SortStableFunc(own, func(a, b string) int {
		return cmp.Or(
			slices.Index(labelExtensions, extension(a))-slices.Index(labelExtensions, extension(b)),
			slices.Index(labelSuffixes, suffixOf(a, stem))-slices.Index(labelSuffixes, suffixOf(b, stem)))
	})
	if i := strings.LastIndexAny(stem, suffixSeparators); i > 0 && near == "" && !l.hasRecording(stem[:i]) {
		shorter := l.withPrefix(stem[:i] + ".") // as for NAME_16k.wav
		if j := slices.IndexFunc(shorter, func(name string) bool { return stemOf(name) == stem[:i] && isLabelFile(name) && !isGeneric(name) }); j >= 0 {
			near = shorter[j]
		}
	}
	return own, near
}

// suffixOf returns "words", given NAME_words.lab and NAME.
func suffixOf(name, stem string) string {
	return strings.ToLower(strings.TrimLeft(strings.TrimPrefix(stemOf(name), stem), suffixSeparators))
}

func isLabelFile(name string) bool { return slices.Contains(labelExtensions, extension(name)) }

func (l listing) hasRecording(stem string) bool {
	return slices.ContainsFunc(l.withPrefix(stem+"."), func(name string) bool { return stemOf(name) == stem && audio.HasExtension(name) })
}

func (l listing) hasOneRecording() bool {
	if l.mateFiles("") == nil {
		return false
	}
	first := slices.IndexFunc(l, audio.HasExtension)
	return first >= 0 && !slices.ContainsFunc(l[first+1:], audio.HasExtension)
}

// mateFiles returns the levels of an alignment that are listed, joined to a folder.
func (l listing) mateFiles(folder string) (paths []string) {
	for _, name := range []string{"phone.xml", "word.xml"} {
		if _, ok := slices.BinarySearch(l, name); ok {
			paths = append(paths, filepath.Join(folder, name))
		}
	}
	return paths
}

// withoutRepeats keeps each file that adds a level to those before it. A faulty
// file is kept too, to be reported, unless the others have made it needless. A
// transcript without times, which MFA also calls .lab, is not an alignment.
func (c *Catalog) withoutRepeats(paths []string, recording string) (kept, warnings []string) {
	var xml []string
	have := map[string]bool{}
	for _, path := range paths {
		if ext := extension(path); ext == ".xml" || ext == ".eaf" {
			if xml == nil || extension(xml[0]) == ext {
				xml = append(xml, path)
			}
			continue
		}
		if len(paths) == 1 && extension(path) == ".textgrid" {
			return paths, nil // no need to read it twice
		}
		tiers, _, err := c.ReadFile(path, ReadOptions{Recording: recording})
		if isGeneric(path) && (err != nil || contentsOf(tiers) == nil || xml != nil) {
			if err != nil && !errors.Is(err, errNoLabels) && !isTrack(path) {
				warnings = append(warnings, fmt.Sprintf("%s is not used: %v", path, err))
			}
			continue
		}
		keep := kept == nil
		if err != nil {
			content := cmp.Or(nameInFileName(filepath.Base(path)), phoneLevel.tierName())
			keep = !errors.Is(err, errNoLabels) && !have[content]
		}
		for _, content := range contentsOf(tiers) {
			keep = keep || !have[content]
			have[content] = true
		}
		if keep {
			kept = append(kept, path)
		}
	}
	if kept == nil {
		return xml, warnings
	}
	return kept, warnings
}

// isTrack reports whether a table is all numbers after its first line, as f0 is and labels are not.
func isTrack(path string) bool {
	_, rows, _ := bytes.Cut(infile.Glance(path), []byte("\n"))
	return !bytes.ContainsFunc(rows, func(r rune) bool { return unicode.IsLetter(r) && !strings.ContainsRune("enaNA", r) })
}

// contentsOf returns the usual name of each level of alignment or ToBI in tiers.
func contentsOf(tiers []Tier) (contents []string) {
	for _, c := range candidatesIn(tiers) {
		contents = append(contents, c.level.tierName())
	}
	for _, tier := range tiers {
		if name := nameInFileName("." + tier.Name); slices.Contains(eventTiers, name) && len(tier.Items) > 0 {
			contents = append(contents, name)
		}
	}
	return contents
}
