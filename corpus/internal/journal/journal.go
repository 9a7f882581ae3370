// Package journal remembers what is done in an output folder, and under which
// settings, so that a run can be stopped, started again, or split into shards.
//
// Start at [Journal.ClaimAll], which decides what is left to do. record.go has the
// format of a line, and store.go the files that hold the lines.
package journal

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/files/outdir"
	"github.com/prosody/prosody/internal/version"
)

// Settings say what a run does, and so what counts as done.
type Settings struct {
	Analysis, Output string // all that decides the analysis, and all else that decides the outputs
	Profiles         string // all else that decides a speaker's profile

	Sharded       bool
	Force         bool // redo recordings that are done
	ForceProfiles bool
	Merging       bool // nothing is done, and nothing taken back
	RewritesMATE  bool
}

// A Journal remembers what has been written into an output folder.
type Journal struct {
	settings Settings
	store    *store
	out      *outdir.Folder

	here, output                 string // the working and output folders, absolute
	analysisDigest, outputDigest string
	speakers                     map[string]hash.Hash // of the recordings in each profile
}

// Open starts a run in an output folder, and gives that its staging folder.
func Open(out *outdir.Folder, s Settings) (*Journal, error) {
	store, err := openStore(out.Path(outdir.StateFolder))
	if err != nil {
		return nil, fmt.Errorf("cannot write into %s: %w; choose another folder for the output", out.Root, errors.Unwrap(err))
	}
	out.Staging = store.staging
	j := &Journal{settings: s, store: store, out: out, here: infile.Absolute("."), speakers: map[string]hash.Hash{}}
	j.output = infile.Resolve(j.here, out.Root)
	j.analysisDigest = digest([]byte(version.Number + " " + s.Analysis))
	j.outputDigest = digest([]byte(j.analysisDigest + " " + s.Output))
	return j, nil
}

// Close ends a run that has no summaries.
func (j *Journal) Close() error {
	j.store.lines.Close()
	return j.store.log.close()
}

// Finish ends a run, however it went. It calls summarise with the records of the
// shard's recordings, or else with those of the whole folder's and their speakers.
func (j *Journal) Finish(summarise func(iter.Seq[*Record]) error) error {
	if j.settings.Sharded {
		ours := j.store.sorted(func(_ *Record, marks slot) bool { return marks&registered != 0 })
		return errors.Join(j.store.log.flush(), summarise(ours), j.store.err, j.Close())
	}
	defer j.store.lines.Close()
	return j.store.settle(j.isWorthKeeping, func(records iter.Seq[*Record]) error {
		j.sweepPacks(records)
		return summarise(func(yield func(*Record) bool) {
			for r := range records {
				if (r.topic == aboutRecording || r.IsProfile()) && !yield(r) {
					return
				}
			}
		})
	})
}

// sweepPacks removes the stored pieces that no record needs, unless another run may yet record some.
func (j *Journal) sweepPacks(records iter.Seq[*Record]) {
	if runs, err := j.store.runs(); err == nil && !slices.ContainsFunc(runs, alive) {
		j.out.SweepPacks(func(yield func(outdir.File) bool) {
			for r := range records {
				for _, file := range r.Files {
					if !yield(file) {
						return
					}
				}
			}
		})
	}
}

// isWorthKeeping lets the results of other inputs stay in the summary while those exist.
func (j *Journal) isWorthKeeping(r *Record, marks slot) bool {
	if r.topic != aboutRecording || marks&registered != 0 {
		return true
	}
	_, err := os.Stat(infile.Resolve(j.output, r.input))
	return !r.Failed() && !errors.Is(err, fs.ErrNotExist)
}

func digest(text []byte) string {
	sum := sha256.Sum256(text)
	return shorten(sum[:])
}

func shorten(sum []byte) string { return hex.EncodeToString(sum[:12]) }

// appendIdentity adds all that tells one state of an entry's files from another.
// Like make and rsync, it trusts a file's size and time of change.
func (j *Journal) appendIdentity(text []byte, e *catalog.Entry) []byte {
	for _, field := range [...]string{e.Name, j.relative(e.Path), e.Command, string(e.From), e.Speaker} {
		text = append(append(text, field...), 0)
	}
	text = strconv.AppendInt(text, int64(e.Channel), 10)
	if e.IsMember() {
		text = fmt.Appendf(text, " %s %d", e.Member.Name, e.Member.Offset)
	}
	if e.IsSegment() {
		text = fmt.Appendf(text, " %v %v", e.Start, e.End)
	}
	if e.Corrected != nil {
		edits, _ := os.ReadFile(e.Corrected.Path) // by content, since edits can come faster than a clock ticks
		text = append(text, digest(edits)...)
	}
	for _, file := range slices.Concat(e.Files, e.Labels) {
		text = strconv.AppendInt(append(text, ' '), file.Size(), 10)
		text = strconv.AppendInt(append(text, ' '), file.ModTime().UnixNano(), 10)
	}
	return append(text, '\n')
}

// relative returns a path from the output folder, so that the two can move together.
func (j *Journal) relative(path string) string {
	if path == "" || path == infile.Stdin {
		return ""
	}
	path = infile.Resolve(j.here, path)
	if relative, err := filepath.Rel(j.output, path); err == nil {
		return relative
	}
	return path
}

// isIntact reports whether a record has a digest and its files are there.
func (j *Journal) isIntact(r *Record, digest string) bool {
	return r.digest == digest && !slices.ContainsFunc(r.Files, j.out.Lacks)
}
