package standoff

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/prosody/prosody/internal/text/textfile"
	"github.com/prosody/prosody/internal/text/xmltext"
)

// A Reader reads each document once, when it is asked for or a link leads to it.
// The zero value is ready. Neither it nor its documents may be used by two
// goroutines at a time.
type Reader struct {
	loaded    map[string]loadResult // by absolute path
	documents []*Document
	linked    int // elements that the links so far take in
}

type loadResult struct {
	document *Document
	err      error
}

// Load returns the document at a path. Its errors, like all in this package,
// are of type [*Problem].
func (r *Reader) Load(path string) (*Document, error) {
	return r.LoadIfMentions(path)
}

// LoadIfMentions is like [Reader.Load], but may save the work and return nil for
// a file that has none of some types of element.
func (r *Reader) LoadIfMentions(path string, names ...string) (*Document, error) {
	key := absolute(path)
	if result, ok := r.loaded[key]; ok {
		return result.document, result.err
	}
	d := &Document{Path: path, reader: r, noted: map[string]bool{}}
	text, err := d.read()
	mentioned := func(name string) bool { return strings.Contains(text, "<"+name) }
	if err == nil && len(names) > 0 && !slices.ContainsFunc(names, mentioned) {
		return nil, nil
	}
	if err == nil {
		err = d.parseLeniently(text)
	}
	if err != nil {
		d = nil
	} else {
		r.documents = append(r.documents, d)
	}
	if r.loaded == nil {
		r.loaded = map[string]loadResult{}
	}
	r.loaded[key] = loadResult{d, err}
	return d, err
}

// Documents returns those read so far, in the order of reading.
func (r *Reader) Documents() []*Document { return slices.Clip(r.documents) }

func (d *Document) read() (string, error) {
	// Opening a pipe or a device that a link names could wait or read for ever.
	info, err := os.Stat(d.Path)
	switch {
	case err != nil:
		return "", fileProblem(d.Path, err)
	case !info.Mode().IsRegular():
		return "", d.problem(0, "not a regular file")
	case info.Size() > textfile.MaxSize:
		return "", d.problem(0, "larger than %d MiB, the limit for a document; split the recording", textfile.MaxSize>>20)
	}
	data, err := os.ReadFile(d.Path)
	if err != nil {
		return "", fileProblem(d.Path, err)
	}
	text, guessed, err := xmltext.Decode(data)
	if err != nil {
		return "", fileProblem(d.Path, err)
	}
	if guessed {
		d.note(d.problem(1, "not UTF-8, so read as Windows-1252; save it as UTF-8 or declare its encoding"))
	}
	return text, nil
}

func fileProblem(path string, err error) *Problem {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return &Problem{Path: path, Err: err}
}

func absolute(path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		return abs
	}
	return filepath.Clean(path)
}
