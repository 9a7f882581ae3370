// Package guard keeps outputs from replacing inputs, by whatever path or link
// those are reached. Start reading at [Inputs.Check].
package guard

import (
	"fmt"
	"io/fs"
	"os"
	"slices"
)

// Inputs is a set of files. They are keyed by size and time of change, so that
// an output has to be compared with only a few.
type Inputs map[stamp][]fs.FileInfo

// A stamp is equal for two paths to one file.
type stamp struct{ size, changed int64 }

func stampOf(info fs.FileInfo) stamp { return stamp{info.Size(), info.ModTime().UnixNano()} }

// Add puts a file in the set.
func (in Inputs) Add(info fs.FileInfo) {
	in[stampOf(info)] = append(in[stampOf(info)], info)
}

// Has reports whether a file is in the set.
func (in Inputs) Has(info fs.FileInfo) bool {
	return slices.ContainsFunc(in[stampOf(info)], func(input fs.FileInfo) bool { return os.SameFile(info, input) })
}

// Check refuses an output that would replace an input.
func (in Inputs) Check(output string) error {
	if len(in) == 0 {
		return nil
	}
	if info, err := os.Stat(output); err == nil && in.Has(info) {
		return fmt.Errorf("the output would overwrite the input %s; choose another folder with -o", output)
	}
	return nil
}
