package journal

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/files/outdir"
	"github.com/prosody/prosody/internal/parallel"
)

// A Claim is a recording that a run has to do, unless it is Done.
type Claim struct {
	Done    bool
	Earlier *Record // what an earlier run has left; blank if none did

	journal *Journal
	entry   *catalog.Entry
	digest  string   // of its inputs and settings
	notes   []string // of files that were copied to save them
}

// subject is an entry's name in the journal. An input that could not be listed
// goes by its path, as a recording may have its name.
func subject(e *catalog.Entry) string {
	if e.Fault != nil && !e.Inspected && e.IsMember() {
		return e.String()
	} else if e.Fault != nil && !e.Inspected && e.Path != "" {
		return e.Path
	}
	return e.Name
}

// Register makes a recording one of this run's, which is pending until more is known.
func (j *Journal) Register(e *catalog.Entry) {
	if !j.store.mark(aboutRecording, subject(e), registered) {
		r := &Record{topic: aboutRecording, Name: subject(e), input: j.relative(e.Path)}
		j.store.put(r, r.appendLine(nil), registered)
	}
}

// ClaimAll returns a claim for each entry. The
// function gives a speaker's profile. Once it returns, their files may change.
func (j *Journal) ClaimAll(
	ctx context.Context, entries []*catalog.Entry, workers int, profile func(speaker string) string,
) ([]*Claim, error) {
	ctx, abort := context.WithCancelCause(ctx)
	defer abort(nil)
	claims := make([]*Claim, len(entries))
	err := parallel.Each(ctx, len(entries), workers, func(i int) {
		var err error
		claims[i], err = j.claim(entries[i], profile(entries[i].Speaker))
		if err != nil {
			abort(err)
		}
	})
	flushErr := j.store.log.flush() // also after a failure, as some records may have been withdrawn
	if err != nil {
		return nil, err
	}
	return claims, flushErr
}

func (j *Journal) claim(e *catalog.Entry, profile string) (*Claim, error) {
	c := &Claim{Earlier: j.store.find(aboutRecording, subject(e)), journal: j, entry: e}
	if e.Fault == nil {
		identity := append(make([]byte, 0, 256), j.outputDigest...)
		identity = j.appendIdentity(identity, e)
		identity = append(identity, profile...)
		c.digest = versionMark + digest(identity)
		maySkip := (!j.settings.Force || j.settings.Merging) && !e.IsOneShot()
		if maySkip && j.isIntact(c.Earlier, c.digest) {
			j.store.mark(aboutRecording, e.Name, upToDate)
			return &Claim{Done: true, Earlier: &Record{Message: strings.Clone(c.Earlier.Message)}}, nil
		}
	}
	return c, c.withdraw()
}

// withdraw takes back the earlier record before its files change, as a kill could
// otherwise leave it vouching for files from other settings.
func (c *Claim) withdraw() error {
	r := c.Earlier
	s := c.journal.settings
	isPending := !r.Done() && !r.Failed()
	writesTheSame := s.Force && r.digest == c.digest && !c.entry.IsOneShot()
	if isPending || s.Merging || writesTheSame {
		return nil
	}
	if !s.Force {
		if err := c.keepEdits(); err != nil {
			return err
		}
	}
	c.journal.store.record(&Record{topic: r.topic, Name: r.Name, input: r.input, Speaker: r.Speaker, Files: r.Files}, 0)
	return nil
}

// keepEdits copies the outputs that someone has changed since they were written.
func (c *Claim) keepEdits() error {
	out := c.journal.out
	for _, file := range c.Earlier.Files {
		now, found := out.Measure(file.Name)
		if !found || now == file || out.HasCopy(now) {
			continue
		}
		if err := out.KeepCopy(now); err != nil {
			return err
		}
		c.notes = append(c.notes, fmt.Sprintf("%s had been edited, and a copy is kept as %s", now.Name, now.CopyName()))
	}
	return nil
}

func (c *Claim) blank() *Record {
	e := c.entry
	return &Record{topic: aboutRecording, Name: subject(e), input: c.journal.relative(e.Path), Speaker: cmp.Or(e.Speaker, e.Voice)}
}

// Notes returns the warnings about earlier outputs that had to be saved.
func (c *Claim) Notes() []string { return c.notes }

// WhyNotDone is the error of a recording that the shards have left undone.
func (c *Claim) WhyNotDone() error {
	if c.Earlier.Failed() {
		return errors.New(c.Earlier.Message)
	}
	return errors.New("no shard has done it; run the shards again, with the same inputs and settings")
}

// Fail records why the recording could not be done.
func (c *Claim) Fail(err error) {
	r := c.blank()
	r.Message = err.Error()
	r.Files = c.Earlier.Files
	c.journal.store.record(r, 0)
}

// Succeed records the recording's files, its row of the summary, its warnings and
// any remarks for status.csv alone. It returns those warnings with any of its own.
func (c *Claim) Succeed(files []outdir.File, values string, warnings, remarks []string) []string {
	if other := c.displaced(); other != "" {
		warnings = append(warnings,
			"its results replace those of "+other+", which has the same name; to keep both, give each its own output folder")
	}
	c.journal.recordSound(c.entry)
	r := c.blank()
	r.digest = c.digest
	r.Values = values
	r.Message = strings.Join(slices.Concat(warnings, remarks), "\n")
	r.Files = c.inherit(files)
	c.journal.store.record(r, upToDate)
	return warnings
}

// displaced returns the path of another recording that had this one's name and still exists, or "".
func (c *Claim) displaced() string {
	e := c.entry
	earlier := c.Earlier.input
	if earlier == c.journal.relative(e.Path) || !audio.HasExtension(earlier) || !audio.HasExtension(e.Path) {
		return ""
	}
	path := infile.Resolve(c.journal.output, earlier)
	if other, err := os.Stat(path); err != nil || len(e.Files) == 0 || os.SameFile(other, e.Files[0].FileInfo) {
		return ""
	}
	return path
}

// inherit adds to some files the earlier outputs that have not been written again.
// Levels of a rewritten MATE folder are deleted, since their links no longer hold. The
// others stay on record, so that a later run still notices an edit.
func (c *Claim) inherit(files []outdir.File) []outdir.File {
	out := c.journal.out
	for _, old := range c.Earlier.Files {
		if outdir.Lists(files, old.Name) || !outdir.IsSafeName(old.Name) {
			continue
		}
		info, err := os.Stat(out.Path(old.Name))
		switch {
		case err != nil:
		case c.journal.settings.RewritesMATE && path.Dir(old.Name) == c.entry.Name && !out.Inputs.Has(info):
			os.Remove(out.Path(old.Name))
		case info.Size() > 0:
			files = append(files, old)
		}
	}
	return files
}
