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
)

// A request asks for the tables of one recording. It is a line of JSON, and then Size bytes of a sound file.
type request struct {
	Command string   `json:"command"` // f0 or annotate
	Flags   []string `json:"flags"`
	Folder  string   `json:"folder"` // from which relative paths count
	Path    string   `json:"path"`   // of the input, unless it follows
	Size    int64    `json:"size"`
}

// A reply is a line of JSON, and then the tables in CSV, one after the other.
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
		var r request
		var sound strings.Builder
		if err = cmp.Or(err, json.Unmarshal(line, &r)); err == nil {
			sound.Grow(int(min(max(r.Size, 0), 64<<20)))
			_, err = io.CopyN(&sound, in, r.Size)
		}
		if err != nil {
			return err
		}
		var answer reply
		var tables bytes.Buffer
		if err := r.answer(ctx, sound.String(), &answer, &tables); err != nil {
			answer = reply{Error: err.Error(), IsUsage: errors.As(err, new(usageError))}
			tables.Reset()
		}
		err = json.NewEncoder(out).Encode(answer)
		if _, failure := tables.WriteTo(out); cmp.Or(err, failure, out.Flush()) != nil {
			return nil // the caller has gone
		}
	}
}

// recording finds the request's one recording, and the options for it.
func (r request) recording(sound string) (recording corpus.Recording, o corpus.Options, err error) {
	cmd, flags := annotateCommand()
	if r.Command == "f0" {
		cmd, flags = f0Command()
	}
	if err := cmp.Or(os.Chdir(r.Folder), cmd.ParseFlags(r.Flags)); err != nil {
		return recording, o, usageError{err}
	}
	flags.options.Formats, flags.options.Jobs = []corpus.Format{corpus.CSV}, cmp.Or(flags.options.Jobs, 1)
	flags.options.Corrections = corpus.IgnoreCorrections
	if r.Size > 0 {
		recording, err = corpus.InMemory("array", sound), flags.resolve(cmd)
		if recording.Channel = flags.search.Channel; flags.search.EachChannel {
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

func (r request) answer(ctx context.Context, sound string, answer *reply, tables *bytes.Buffer) error {
	recording, o, err := r.recording(sound)
	if err != nil {
		return err
	}
	var failure error
	o.Report = func(result corpus.Result) {
		if answer.Warnings = result.Warnings; result.Err != nil {
			failure = fmt.Errorf("%s: %w", result.Recording, result.Err)
		}
	}
	_, err = corpus.Each(ctx, []corpus.Recording{recording}, o, func(_ corpus.Recording, a *prosody.Annotation) error {
		for _, file := range csv.FilesWith(a, o.Features, o.Measures) {
			before := tables.Len()
			if err := file.Write(tables); err != nil {
				return err
			}
			answer.Levels = append(answer.Levels, strings.TrimSuffix(file.Name[len(a.Name)+1:], ".csv"))
			answer.Sizes = append(answer.Sizes, tables.Len()-before)
		}
		return nil
	})
	return cmp.Or(err, failure)
}
