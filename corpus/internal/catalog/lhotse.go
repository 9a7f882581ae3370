package catalog

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/files/infile"
)

// A lhotseRow is what Lhotse's manifests add to a row: https://lhotse.readthedocs.io/en/latest/corpus.html.
type lhotseRow struct {
	Type  string  `json:"type"`  // of a cut
	Start float64 `json:"start"` // s

	Sources []struct {
		Type, Source string
		Channels     []int
	} `json:"sources"`
	Transforms []struct{} `json:"transforms"`

	Channel      channels       `json:"channel"`
	Recording    *manifestRow   `json:"recording"`
	RecordingID  text           `json:"recording_id"`
	Supervisions []speakerField `json:"supervisions"`

	line int
}

// channels are counted from 0, and written as a number or a list.
type channels []int

func (c *channels) UnmarshalJSON(data []byte) error {
	if !bytes.HasPrefix(data, []byte("[")) {
		data = slices.Concat([]byte("["), data, []byte("]"))
	}
	return json.Unmarshal(data, (*[]int)(c))
}

func (r *manifestRow) isLhotse() bool {
	return r.Sources != nil || r.Recording != nil || r.RecordingID != "" || strings.HasSuffix(r.Type, "Cut")
}

// readRecordings reads the manifest that goes with one of supervisions.
func readRecordings(supervisions string) (map[text]*manifestRow, error) {
	folder, name := filepath.Split(supervisions)
	path := filepath.Join(folder, strings.Replace(name, "supervision", "recording", 1))
	for _, other := range []string{strings.TrimSuffix(path, ".gz"), path + ".gz"} {
		if !infile.Exists(path) && infile.Exists(other) {
			path = other
		}
	}
	if !strings.Contains(name, "supervision") || !infile.Exists(path) {
		return nil, errors.New("its recordings were not found; put their manifest beside it, named with recordings for supervisions")
	}
	byID := map[text]*manifestRow{}
	err := eachRow(path, func(r *manifestRow, _ error, _ float64) bool {
		byID[r.ID] = r
		return true
	})
	return byID, err
}

// lhotseEntries returns one entry, or one for each file of a recording whose channels are in several.
func (r *manifestRow) lhotseEntries(o Options, folder string, recordings func() (map[text]*manifestRow, error)) ([]Entry, error) {
	recording := cmp.Or(r.Recording, r)
	if r.RecordingID != "" && r.Recording == nil {
		byID, err := recordings()
		if err != nil {
			return nil, err
		}
		recording = byID[r.RecordingID]
		if recording == nil {
			return nil, fmt.Errorf("its recording %q is not in their manifest; add it there", r.RecordingID)
		}
	}
	if recording.Sources == nil || len(recording.Transforms) > 0 {
		return nil, errors.New("it has no recording as that is on disk, being mixed, padded or perturbed; save its audio with Lhotse first")
	}
	var entries []Entry
	for _, source := range recording.Sources {
		inSource := func(channel int) bool { return slices.Contains(source.Channels, channel) }
		if r.Channel != nil && source.Channels != nil && !slices.ContainsFunc(r.Channel, inSource) {
			continue
		}
		e := Entry{Name: string(r.ID), Speaker: r.soleSpeaker()}
		switch source.Type {
		case "file", "":
			e.Path = locate(source.Source, folder)
		case "command":
			if o.AllowPipes {
				e.Command = strings.TrimSuffix(strings.TrimSpace(source.Source), "|")
			} else {
				e.Fault = errPipe
			}
		default:
			return nil, fmt.Errorf("its source is of the type %.20q; give files, or the tar shards themselves", source.Type)
		}
		if len(r.Channel) == 1 && len(source.Channels) > 1 {
			e.Channel = audio.Channel(slices.Index(source.Channels, r.Channel[0]) + 1)
		}
		if recording != r && (r.Start != 0 || r.Duration != recording.Duration) {
			e.Start = r.Start
			e.End = r.Start + r.Duration
			e.Whole = string(recording.ID)
			e.RoundedEnd = true
		}
		if len(recording.Sources) > 1 && len(r.Channel) != 1 && len(source.Channels) > 0 {
			e.Name += channelSuffix(audio.Channel(source.Channels[0] + 1))
		}
		entries = append(entries, e)
	}
	if entries == nil {
		return nil, fmt.Errorf("its recording has no channel %v; correct it there", r.Channel)
	}
	return entries, nil
}

// soleSpeaker returns a row's own speaker, or that of all its supervisions.
func (r *manifestRow) soleSpeaker() string {
	if len(r.Supervisions) == 0 || slices.ContainsFunc(r.Supervisions, func(s speakerField) bool { return s != r.Supervisions[0] }) {
		return r.name()
	}
	return r.Supervisions[0].name()
}
