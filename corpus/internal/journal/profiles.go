package journal

import (
	"crypto/sha256"
	"fmt"
	"iter"

	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/internal/files/outdir"
)

// AddToProfile adds a recording to the digest under which its speaker's profile is saved.
func (j *Journal) AddToProfile(e *catalog.Entry) {
	if j.speakers[e.Speaker] == nil {
		j.speakers[e.Speaker] = sha256.New()
		fmt.Fprint(j.speakers[e.Speaker], j.analysisDigest+" "+j.settings.Profiles)
	}
	j.speakers[e.Speaker].Write(j.appendIdentity(nil, e))
}

// LoadProfile returns a speaker's profile, if it was saved for the same recordings and settings.
func (j *Journal) LoadProfile(speaker string) (profile string, known bool) {
	r := j.store.find(aboutSpeaker, speaker)
	return r.Values, !j.settings.ForceProfiles && r.digest == shorten(j.speakers[speaker].Sum(nil))
}

// SaveProfile records a speaker's profile.
func (j *Journal) SaveProfile(speaker, profile string) {
	j.store.record(&Record{topic: aboutSpeaker, Name: speaker, digest: shorten(j.speakers[speaker].Sum(nil)), Values: profile}, 0)
}

// MarkOwn records that a file with some hash of its content is an output, and no one's alignment.
func (j *Journal) MarkOwn(hash string) error {
	j.store.record(&Record{topic: aboutOwnFile, Name: hash, digest: "own"}, 0)
	return j.store.log.flush()
}

// IsOwn reports whether any run has marked a hash as its own.
func (j *Journal) IsOwn(hash string) bool { return j.store.find(aboutOwnFile, hash).Done() }

// Gather calls write with the records of this run's recordings that are done, in
// order of name, unless the files of that stem were written from the same ones.
func (j *Journal) Gather(stem string, force bool, write func(iter.Seq[*Record]) ([]outdir.File, error)) (err error) {
	done := j.store.sorted(func(_ *Record, marks slot) bool { return marks&upToDate != 0 })
	sum := sha256.New()
	fmt.Fprint(sum, j.output) // which a script file names
	for r := range done {
		fmt.Fprint(sum, r.digest)
	}
	table := &Record{topic: aboutTable, Name: stem, digest: shorten(sum.Sum(nil))}
	if !force && j.isIntact(j.store.find(aboutTable, stem), table.digest) {
		return nil
	}
	j.store.record(&Record{topic: aboutTable, Name: stem}, 0)
	if err := j.store.log.flush(); err != nil {
		return err
	}
	table.Files, err = write(done)
	if err == nil {
		j.store.record(table, 0)
	}
	return err
}
