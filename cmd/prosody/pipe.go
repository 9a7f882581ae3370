package main

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/corpus"
	"github.com/prosody/prosody/export/csv"
	"github.com/prosody/prosody/internal/level"
	"github.com/prosody/prosody/internal/level/tabular"
)

// A request asks for the tables of one recording. It is a line of JSON, and then Size bytes of a sound file.
type request struct {
	Command string   `json:"command"` // f0 or annotate
	Flags   []string `json:"flags"`
	Folder  string   `json:"folder"` // from which relative paths count
	Path    string   `json:"path"`   // of the input, unless it follows
	Size    int64    `json:"size"`
	Typed   bool     `json:"typed"` // levels are to come in JSON, with the kinds of their columns
}

// A reply is a line of JSON, and then the tables, one after the other. That of f0 is always in CSV.
type reply struct {
	Error    string   `json:"error,omitempty"`
	IsUsage  bool     `json:"usage,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
	Levels   []string `json:"levels,omitempty"`
	Sizes    []int    `json:"sizes,omitempty"` // bytes
}

func newPipeCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "pipe",
		Short:  "Answer the Python package's requests on standard input, until that ends",
		Hidden: true,
		Args:   cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			defer context.AfterFunc(cmd.Context(), func() { os.Exit(exitFailed) })() // there is nothing to save
			return answerAll(cmd.Context(), bufio.NewReader(cmd.InOrStdin()), bufio.NewWriter(cmd.OutOrStdout()))
		},
	}
}

func answerAll(ctx context.Context, in *bufio.Reader, out *bufio.Writer) error {
	for {
		line, err := in.ReadBytes('\n')
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		r, sound, err := readRequest(line, in)
		if err != nil {
			return err
		}
		answer := new(response)
		if err := r.answer(ctx, sound, answer); err != nil {
			answer = &response{reply: reply{Error: withFlags(err.Error()), IsUsage: errors.As(err, new(usageError))}}
		}
		if answer.send(out) != nil {
			return nil // the caller has gone
		}
	}
}

// readRequest takes the request's line, and reads its sound.
func readRequest(line []byte, in io.Reader) (r request, sound string, err error) {
	const mostReserved = 64 << 20 // bytes, whatever size the request claims
	if err := json.Unmarshal(line, &r); err != nil {
		return r, "", err
	}
	var received strings.Builder
	received.Grow(int(min(max(r.Size, 0), mostReserved)))
	_, err = io.CopyN(&received, in, r.Size)
	return r, received.String(), err
}

// A response is a reply with its tables.
type response struct {
	reply
	tables bytes.Buffer
}

func (r *response) add(name string, write func(io.Writer) error) error {
	before := r.tables.Len()
	err := write(&r.tables)
	r.Levels = append(r.Levels, name)
	r.Sizes = append(r.Sizes, r.tables.Len()-before)
	return err
}

func (r *response) send(out *bufio.Writer) error {
	if err := json.NewEncoder(out).Encode(r.reply); err != nil {
		return err
	}
	if _, err := r.tables.WriteTo(out); err != nil {
		return err
	}
	return out.Flush()
}

// recording finds the request's one recording, and the options for it.
func (r request) recording(sound string) (recording corpus.Recording, o corpus.Options, err error) {
	cmd, flags := annotateCommand()
	if r.Command == "f0" {
		cmd, flags = f0Command()
	}
	if err := os.Chdir(r.Folder); err != nil {
		return recording, o, usageError{err}
	}
	if err := cmd.ParseFlags(r.Flags); err != nil {
		return recording, o, usageError{err}
	}
	flags.options.Formats = []corpus.Format{corpus.CSV}
	flags.options.Jobs = cmp.Or(flags.options.Jobs, 1)
	flags.options.Corrections = corpus.IgnoreCorrections
	if r.Size > 0 {
		recording = corpus.InMemory("array", sound)
		err = flags.resolve(cmd)
		recording.Channel = flags.search.Channel
		if flags.search.EachChannel {
			err = usagef("each channel is a recording of its own; choose one")
		}
		return recording, flags.options, err
	}
	found, err := flags.analysisFlags.find(cmd, []string{r.Path})
	if err == nil && (len(found) != 1 || found[0].IsCollection() || found[0].Path == "-") {
		err = usagef("%s is not one recording; give each by itself, or run the command prosody on it", r.Path)
	}
	if err != nil {
		return recording, o, err
	}
	return found[0], flags.options, nil
}

func (r request) answer(ctx context.Context, sound string, answer *response) error {
	recording, o, err := r.recording(sound)
	if err != nil {
		return err
	}
	var failure error
	o.Report = func(result corpus.Result) {
		answer.Warnings = result.Warnings
		if result.Err != nil {
			failure = fmt.Errorf("%s: %w", result.Recording, result.Err)
		}
	}
	_, err = corpus.Each(ctx, []corpus.Recording{recording}, o, func(_ corpus.Recording, a *prosody.Annotation) error {
		return r.addTables(answer, a, o)
	})
	return cmp.Or(err, failure)
}

func (r request) addTables(answer *response, a *prosody.Annotation, o corpus.Options) error {
	for _, frames := range csv.Files(&prosody.Annotation{Pitch: a.Pitch, MedianF0: a.MedianF0}, o.Features) {
		if err := answer.add("f0", frames.Write); err != nil {
			return err
		}
	}
	write := tabular.WriteCSV
	if r.Typed {
		write = tabular.WriteJSON
	}
	for _, t := range level.Of(a, level.Options{Measures: o.Measures, Scale: o.Features.Scale}).Tables() {
		if err := answer.add(t.Name, func(w io.Writer) error { return write(w, t) }); err != nil {
			return err
		}
	}
	return nil
}
