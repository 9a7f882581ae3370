package corpus

import (
	"os"
	"slices"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/internal/files/guard"
)

// replaceableInputs leaves out audio, as no output is named like it.
func replaceableInputs(tasks []*task) guard.Inputs {
	inputs := guard.Inputs{}
	for _, t := range tasks {
		for _, file := range t.inputs {
			if !audio.HasExtension(file.path) {
				inputs.Add(file.FileInfo)
			}
		}
	}
	return inputs
}

// spareTables leaves out the file that would replace the very table that a
// task starts from, so that corrected targets can be labelled again in place.
func (r *runner) spareTables(t *task, files []export.File) (rest []export.File, warnings []string) {
	if len(r.guard) == 0 || len(t.inputs) == 0 || !hasExtension(t.Path, ".csv", ".PitchTier") {
		return files, nil
	}
	return slices.DeleteFunc(files, func(file export.File) bool {
		info, err := os.Stat(r.path(file.Name))
		same := err == nil && os.SameFile(info, t.inputs[0].FileInfo)
		if same {
			warnings = append(warnings, "it has the name of one of its outputs, and is left as it is")
		}
		return same
	}), warnings
}
