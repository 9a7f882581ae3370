package sink

import (
	"crypto/sha256"
	"encoding/hex"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/internal/files/infile"
)

// Marks tell outputs from alignments. When outputs go beside their recordings, the
// next run finds them where it looks for alignments, and knows them by a hash of
// their content. A file that has since been edited is the user's, and so an input.
type Marks interface {
	MarkOwn(hash string) error
	IsOwn(hash string) bool
}

// couldPassForLabels reports whether a later run would find an output of an entry as its labels.
func (s *Sink) couldPassForLabels(e *catalog.Entry, name string) bool {
	if s.Alignments == catalog.NoAlignment && s.F0Only || !catalog.IsTierFile(name) && !catalog.IsXML(name) {
		return false
	}
	return s.writesBeside(e) || s.Alignments != "" && s.isOneFolder(s.Output, s.Alignments)
}

func (s *Sink) writesBeside(e *catalog.Entry) bool {
	return e.Path != "" && s.isOneFolder(filepath.Dir(s.Folder.Path(e.Name)), catalog.HomeFolder(e.Path))
}

// isOneFolder asks the file system once for each pair of paths.
func (s *Sink) isOneFolder(a, b string) bool {
	same, known := s.folderPairs.Load([2]string{a, b})
	if !known {
		same = sameFolder(a, b)
		s.folderPairs.Store([2]string{a, b}, same)
	}
	return same.(bool)
}

func sameFolder(a, b string) bool {
	first, err := os.Stat(a)
	if err != nil {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}

// markingAsOwn returns a file's Write, which also records its content before it can be found.
func (s *Sink) markingAsOwn(file export.File) func(io.Writer) error {
	return func(w io.Writer) error {
		hash := sha256.New()
		if err := file.Write(io.MultiWriter(w, hash)); err != nil {
			return err
		}
		return s.Marks.MarkOwn(hex.EncodeToString(hash.Sum(nil)))
	}
}

// DropOwnLabels takes the unedited outputs of earlier runs out of an entry's labels.
func (s *Sink) DropOwnLabels(e *catalog.Entry) {
	e.Labels = slices.DeleteFunc(e.Labels, func(file catalog.File) bool {
		return s.couldPassForLabels(e, file.Path) && s.Marks.IsOwn(contentHash(file.Path))
	})
}

func contentHash(path string) string {
	hash := sha256.New()
	_ = infile.Copy(path)(hash) // after a failure the hash matches no mark, so the file counts as the user's
	return hex.EncodeToString(hash.Sum(nil))
}
