package main

import (
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/prosody/prosody/internal/files/atomicfile"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/files/outdir"
)

// flagFile holds, in an output folder, the flags with which annotate last wrote there.
const flagFile = outdir.StateFolder + "/flags.json"

var (
	unsavedFlags = strings.Fields("output force quiet jobs shard stage discard-corrections allow-pipes port no-browser")
	pathFlags    = strings.Fields("align audio speaker-from")
)

// rememberFlags saves the flags for a later edit. A failure is ignored, as the user can give them again.
func rememberFlags(cmd *cobra.Command, output string) {
	given := [][2]string{}
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		values := []string{flag.Value.String()}
		if list, ok := flag.Value.(pflag.SliceValue); ok {
			values = list.GetSlice()
		}
		for _, value := range values {
			isRule := slices.Contains([]string{"none", "dir", "prefix"}, value)
			if slices.Contains(pathFlags, flag.Name) && !isRule {
				value = infile.Absolute(value)
			}
			if !slices.Contains(unsavedFlags, flag.Name) {
				given = append(given, [2]string{flag.Name, value})
			}
		}
	})
	if infile.IsFolder(filepath.Join(output, outdir.StateFolder)) {
		_ = atomicfile.Write(filepath.Join(output, flagFile), func(w io.Writer) error { return json.NewEncoder(w).Encode(given) })
	}
}

// recallFlags sets the flags that were not given as the last run in a folder had them, and returns those.
func recallFlags(cmd *cobra.Command, output string) (recalled []string, err error) {
	var earlier [][2]string
	if stored, err := os.ReadFile(filepath.Join(output, flagFile)); err != nil || json.Unmarshal(stored, &earlier) != nil {
		return nil, nil //nolint:nilerr // without a readable file, no flags are recalled
	}
	earlier = slices.DeleteFunc(earlier, func(pair [2]string) bool {
		return cmd.Flags().Changed(pair[0]) || slices.Contains(unsavedFlags, pair[0])
	})
	for _, pair := range earlier {
		if err := cmd.Flags().Set(pair[0], pair[1]); err != nil {
			return nil, usagef("%s: %v; delete that file", filepath.Join(output, flagFile), err)
		}
		recalled = append(recalled, "--"+pair[0]+"="+pair[1])
	}
	return recalled, nil
}
