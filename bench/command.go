package bench

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/prosody/prosody/pitch"
)

// Command returns a tracker that runs a program on each recording and reads time
// and f0 from its standard output. The template is split at spaces outside
// quotes, and no shell sees it. In it these stand for their values:
//
//	{wav}               the path of a mono 16-bit WAV file
//	{floor}, {ceiling}  Hz
//	{step}              seconds
//	{rate}              Hz
//	{hop}               the step in whole samples
func Command(name, template string) (Tracker, error) {
	words, err := splitWords(template)
	if err != nil {
		return Tracker{}, err
	}
	if len(words) == 0 || !strings.Contains(template, "{wav}") {
		return Tracker{}, fmt.Errorf("the command %q does not name the recording; put {wav} where its path goes", template)
	}
	program, err := exec.LookPath(words[0])
	if err != nil {
		return Tracker{}, fmt.Errorf("cannot run %q; install it, or give the path of an executable file", words[0])
	}
	commandLine := func(t *trackerInput) ([]string, error) { return t.expand(program, words[1:]) }
	return externalTracker(name, commandLine, parsePrinted), nil
}

// An outputParser turns what a program printed for an input into a track.
type outputParser func(output []byte, t *trackerInput) (*pitch.Track, error)

func externalTracker(name string, commandLine func(*trackerInput) ([]string, error), parse outputParser) Tracker {
	return Tracker{
		Name:        name,
		commandLine: commandLine,
		estimate: func(ctx context.Context, t *trackerInput) (*pitch.Track, error) {
			words, err := commandLine(t)
			if err != nil {
				return nil, err
			}
			output, _, err := execute(ctx, words, false)
			if err != nil {
				return nil, err
			}
			return parse(output, t)
		},
	}
}

func parsePrinted(output []byte, t *trackerInput) (*pitch.Track, error) {
	if len(bytes.TrimSpace(output)) == 0 {
		return nil, errors.New("printed nothing; it must write time and f0 to standard output")
	}
	track, err := pitch.ReadStepped(bytes.NewReader(withoutLog(output)), t.options.Step)
	return track, inFile("standard output", err)
}

var (
	numberRow = regexp.MustCompile(`(?i)^([\s,;]*([-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|nan|na|true|false|--undefined--)([\s,;]+|$))+$`)
	headerRow = regexp.MustCompile(`(?i)^[#"\s]*(\w+"?[,;\t]"?)?(t|times?|timestamp|frame_?time)(\W|_)`)
)

// withoutLog keeps the rows of numbers that a program has printed, and their header if they have one.
func withoutLog(output []byte) []byte {
	var header, rows []byte
	for line := range bytes.Lines(output) {
		if numberRow.Match(line) {
			rows = append(rows, line...)
		} else if rows == nil && headerRow.Match(line) {
			header = line
		}
	}
	if rows == nil {
		return output // some other kind of table
	}
	return slices.Concat(header, rows)
}

// splitWords splits at spaces outside single or double quotes. A backslash is an
// ordinary character, as paths on Windows need.
func splitWords(template string) (words []string, err error) {
	var (
		word    strings.Builder
		started bool
		quote   rune
	)
	for _, c := range template + " " {
		switch {
		case quote != 0 && c == quote:
			quote = 0
		case quote == 0 && (c == '"' || c == '\''):
			quote = c
			started = true
		case quote != 0 || !unicode.IsSpace(c):
			word.WriteRune(c)
			started = true
		case started:
			words = append(words, word.String())
			started = false
			word.Reset()
		}
	}
	if quote != 0 {
		return nil, fmt.Errorf("the command %q has an unclosed %c; close the quotation", template, quote)
	}
	return words, nil
}
