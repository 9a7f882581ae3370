package bench

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/prosody/prosody/audio"
)

// A layout is how a corpus names and writes its references: the one for the
// recording audioPrefix+NAME is referencePrefix+NAME+suffix.
type layout struct {
	audioPrefix, referencePrefix, suffix string
	parse                                referenceParser
}

// layouts are tried in order, so the extensions that may be something else come last.
var layouts = []layout{
	{"", "", ".f0.csv", parseTable},
	{"mic_", "ref_", ".f0", parsePTDB},
	{"", "", ".pev", parseKeele},
	{"signal", "pitch", ".npy", parseKeeleArray},
	{"", "", ".fx", parseFDA},
	{"", "", ".f0", parseTable},
	{"", "", ".pitch", parseTable},
	{"", "", ".csv", parseTable},
	{"", "", ".tsv", parseTable},
	{"", "", ".txt", parseTable},
}

// A pair is the slash-separated paths of a recording and its reference.
type pair struct {
	audio, reference string
	parse            referenceParser
}

// pairUp matches the recordings among files with their references. A corpus has
// one layout, the first that fits any recording, so that a transcript never
// stands in for a missing reference.
func pairUp(files []string) (pairs []pair, unpaired []string, err error) {
	recordings := speechAmong(files)
	byName := make(map[string][]string)
	for _, file := range files {
		name := strings.ToLower(path.Base(file))
		byName[name] = append(byName[name], file)
	}
	for _, l := range layouts {
		pairs, unpaired, err = l.pairUp(recordings, byName)
		if len(pairs) > 0 || err != nil {
			break
		}
	}
	return pairs, unpaired, err
}

func (l layout) pairUp(recordings []string, byName map[string][]string) (pairs []pair, unpaired []string, err error) {
	matches := make([][]string, len(recordings))
	isBeside := make(map[string]bool) // a reference beside its recording is no other's
	for i, file := range recordings {
		if name, ok := strings.CutPrefix(strings.ToLower(withoutExtension(path.Base(file))), l.audioPrefix); ok {
			matches[i] = nearest(file, byName[l.referencePrefix+name+l.suffix])
		}
		if len(matches[i]) == 1 && path.Dir(matches[i][0]) == path.Dir(file) {
			isBeside[matches[i][0]] = true
		}
	}
	owners := make(map[string]string)
	for i, file := range recordings {
		found := slices.DeleteFunc(matches[i], func(match string) bool { return isBeside[match] && path.Dir(match) != path.Dir(file) })
		switch {
		case len(found) == 0:
			unpaired = append(unpaired, file)
		case len(found) > 1:
			return nil, nil, fmt.Errorf("%s and %s could both be the reference for %s; put the right one beside it", found[0], found[1], file)
		case owners[found[0]] != "":
			return nil, nil, fmt.Errorf("%s could be the reference for both %s and %s; give each its own, beside it", found[0], owners[found[0]], file)
		default:
			owners[found[0]] = file
			pairs = append(pairs, pair{file, found[0], l.parse})
		}
	}
	return pairs, unpaired, nil
}

// speechAmong returns the audio files, one for each name, without the
// laryngograph signals that PTDB-TUG and Keele also keep as WAV.
func speechAmong(files []string) (recordings []string) {
	seen := make(map[string]bool)
	for _, file := range files {
		base := strings.ToLower(path.Base(file))
		isAudio := audio.HasExtension(base) || bareByteOrder[path.Ext(base)] != nil
		isLaryngograph := strings.HasPrefix(base, "lar_") || base == "laryngograph.wav"
		if name := withoutExtension(file); isAudio && !isLaryngograph && !seen[name] {
			seen[name] = true
			recordings = append(recordings, file)
		}
	}
	return recordings
}

// nearest returns the candidate beside file or, failing that, those whose paths
// share most folder names with its own, as f0/anna/ does with wav/anna/.
func nearest(file string, candidates []string) (best []string) {
	dir := path.Dir(file)
	folders := strings.Split(dir, "/")
	most := 0
	for _, candidate := range candidates {
		if path.Dir(candidate) == dir {
			return []string{candidate}
		}
		shared := 0
		for folder := range strings.SplitSeq(path.Dir(candidate), "/") {
			if slices.Contains(folders, folder) {
				shared++
			}
		}
		if shared > most {
			best = nil
			most = shared
		}
		if shared == most {
			best = append(best, candidate)
		}
	}
	return best
}

func withoutExtension(file string) string { return strings.TrimSuffix(file, path.Ext(file)) }
