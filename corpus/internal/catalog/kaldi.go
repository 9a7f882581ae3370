package catalog

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/text/textfile"
)

// The files of a Kaldi data folder: https://kaldi-asr.org/doc/data_prep.html.
const (
	kaldiAudio    = "wav.scp"
	kaldiSegments = "segments"
	kaldiSpeakers = "utt2spk"
)

var errPipe = errors.New("its list gives a command for it; add option `allow-pipes` if you trust that file")

// listKaldi returns the utterances of a data folder or a script file. Only beside
// a wav.scp do segments and utt2spk count.
func listKaldi(o Options, script string) ([]Entry, error) {
	if infile.IsFolder(script) {
		script = filepath.Join(script, kaldiAudio)
	}
	folder := filepath.Dir(script)
	var recordings []Entry
	err := readKeyed(script, func(id, location string) error {
		recordings = append(recordings, kaldiEntry(o, id, location, folder))
		return nil
	})
	if err != nil || filepath.Base(script) != kaldiAudio {
		return recordings, err
	}
	if segments := filepath.Join(folder, kaldiSegments); infile.Exists(segments) {
		recordings, err = readSegments(segments, recordings)
		if err != nil {
			return nil, err
		}
	}
	if speakers := filepath.Join(folder, kaldiSpeakers); infile.Exists(speakers) && o.Speakers == "" {
		assign, err := speakerRule(speakers)
		if err != nil {
			return nil, err
		}
		assign(recordings)
	}
	return recordings, nil
}

func kaldiEntry(o Options, id, location, folder string) Entry {
	command, piped := strings.CutSuffix(location, "|")
	switch {
	case piped && o.AllowPipes:
		return Entry{Name: id, Command: strings.TrimSpace(command)}
	case piped:
		return failed(id, "", errPipe)
	case strings.Contains(location, ".ark:"):
		return failed(id, "", errors.New("its audio is inside a Kaldi archive; list it as a command, such as wav-copy FILE:OFFSET - |"))
	}
	return Entry{Name: id, Path: locate(location, folder)}
}

func readSegments(path string, whole []Entry) ([]Entry, error) {
	byID := make(map[string]Entry, len(whole))
	for _, r := range whole {
		if _, twice := byID[r.Name]; twice {
			return nil, fmt.Errorf("%s has the id %q twice; remove one", kaldiAudio, r.Name)
		}
		byID[r.Name] = r
	}
	var segments []Entry
	err := readKeyed(path, func(id, rest string) error {
		fields := strings.Fields(rest)
		if len(fields) != 3 && len(fields) != 4 {
			return errors.New("not a segment; write UTTERANCE RECORDING START END")
		}
		r, known := byID[fields[0]]
		r.Name = id
		r.Whole = fields[0]
		if len(fields) == 4 {
			side, err := strconv.ParseUint(fields[3], 10, 8)
			if err != nil {
				return fmt.Errorf("%q is not a channel; count them from 0, as Kaldi does", fields[3])
			}
			r.Channel = audio.Channel(side + 1)
		}
		if !known {
			r.Fault = fmt.Errorf("its recording %q is not in %s; add it there", fields[0], kaldiAudio)
		} else if r.Fault == nil {
			r.Start, r.End, r.Fault = parseSpan(fields[1], fields[2])
		}
		segments = append(segments, r)
		return nil
	})
	return segments, err
}

// parseSpan reads a segment's times, in which an end of -1 is the recording's.
func parseSpan(from, to string) (start, end float64, err error) {
	start, startErr := strconv.ParseFloat(strings.Replace(from, ",", ".", 1), 64)
	end, endErr := strconv.ParseFloat(strings.Replace(to, ",", ".", 1), 64)
	if end == -1 {
		end = math.Inf(1)
	}
	if startErr != nil || endErr != nil || !(start >= 0 && end > start) {
		return 0, 0, fmt.Errorf("a segment cannot run from %s to %s; give its start and a later end in seconds", from, to)
	}
	if math.IsInf(end, 1) {
		end = 0
	}
	return start, end, nil
}

// readKeyed calls use with the first word and the rest of each line. Kaldi's
// files are no spreadsheet tables: commas and quotes in them are plain text.
func readKeyed(path string, use func(key, rest string) error) error {
	text, err := infile.ParseText(path, textfile.Read)
	if err == nil {
		err = parseKeyed(text, use)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", filepath.Base(path), err)
	}
	return nil
}

func parseKeyed(text string, use func(key, rest string) error) error {
	if strings.TrimSpace(text) == "" {
		return errors.New("the file is empty; put an id and its value on each line")
	}
	number := 0
	for line := range strings.Lines(text) {
		number++
		line = strings.TrimSpace(line)
		if line == "" {
			continue
		}
		space := strings.IndexFunc(line, unicode.IsSpace)
		if space < 0 {
			return fmt.Errorf("line %d has only one word; put an id and its value on each line", number)
		}
		if err := use(line[:space], strings.TrimSpace(line[space:])); err != nil {
			return fmt.Errorf("line %d: %w", number, err)
		}
	}
	return nil
}
