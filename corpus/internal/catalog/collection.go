package catalog

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"iter"
	"os"
	"path/filepath"

	"github.com/klauspost/compress/gzip"

	"github.com/prosody/prosody/internal/files/infile"
)

// A Collection is an archive, a table or a manifest whose recordings are listed
// only as they are needed, so that there may be any number of them.
type Collection struct {
	// Whole says that it has to be read from start to end, so a shard takes all of it or none.
	Whole bool

	read   reader
	finish func([]Entry) []Entry // what [Find] does to other entries
}

// A reader passes on the recordings in a file, until yield returns false. With each
// goes the share of the file, from 0 to 1, that has been read. An error ends the file.
type reader func(path string, yield func(e Entry, share float64) bool) error

// collection returns a kind's function that lists its one entry.
func collection(whole bool, read func(Options) reader) func(Options, string) ([]Entry, error) {
	return func(o Options, path string) ([]Entry, error) {
		e := Entry{Name: filepath.ToSlash(path), Path: path}
		e.Collection = &Collection{Whole: whole, read: read(o)}
		return []Entry{e}, nil
	}
}

// A batch is small enough that two can be held, and large enough to keep many cores busy.
const (
	batchEntries = 2048
	batchBytes   = 24 << 20
)

// Batches yields the recordings of a collection some at a time, each time with their share of it.
func (e *Entry) Batches() iter.Seq2[[]Entry, float64] {
	return func(yield func([]Entry, float64) bool) {
		var batch []Entry
		held := 0   // bytes of sound in the batch
		told := 0.0 // the share of the file that earlier batches stand for
		wanted := true
		send := func(share float64) bool {
			if e.Collection.finish != nil {
				batch = e.Collection.finish(batch)
			}
			wanted = yield(batch, share-told)
			batch = nil
			held = 0
			told = share
			return wanted
		}
		info, err := os.Stat(e.Path)
		own := []File{{Path: e.Path, FileInfo: info}}
		count := 0
		if err == nil {
			err = e.Collection.read(e.Path, func(member Entry, share float64) bool {
				if member.IsMember() {
					member.Path = e.Path
					member.Files = own
				}
				batch = append(batch, member)
				held += len(member.Member.Data)
				count++
				if len(batch) < batchEntries && held < batchBytes {
					return true
				}
				return send(share)
			})
		}
		if err == nil && count == 0 {
			err = errors.New("it holds no recordings; give one with audio files in it, or a manifest of them")
		}
		if err != nil {
			batch = append(batch, failed(Stem(e.Path), e.Path, infile.Explain(err)))
		}
		if wanted {
			send(1)
		}
	}
}

// A stream is a file's content, whether or not that is compressed.
type stream struct {
	*bufio.Reader
	file       *os.File
	size       int64 // bytes, of the file
	taken      int64 // bytes of it that have been read into a buffer
	compressed bool
}

func openStream(path string) (*stream, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	s := &stream{file: file}
	if info, err := file.Stat(); err == nil {
		s.size = info.Size()
	}
	s.Reader = bufio.NewReaderSize(counter{s}, 32<<10)
	if magic, _ := s.Peek(2); string(magic) == "\x1f\x8b" {
		plain, err := gzip.NewReader(s.Reader)
		if err != nil {
			return nil, errors.Join(err, file.Close())
		}
		s.Reader = bufio.NewReaderSize(plain, 32<<10)
		s.compressed = true
	}
	return s, nil
}

type counter struct{ *stream }

func (c counter) Read(p []byte) (int, error) {
	n, err := c.file.Read(p)
	c.taken += int64(n)
	return n, err
}

func (s *stream) share() float64 { return min(float64(s.taken)/float64(max(s.size, 1)), 1) }

// offset returns how far into a file that is not compressed the reading has come.
func (s *stream) offset() int64 { return s.taken - int64(s.Buffered()) }

// Seek lets [tar.Reader] pass over a member, forward from where it is.
func (s *stream) Seek(by int64, whence int) (int64, error) {
	switch {
	case s.compressed || whence != io.SeekCurrent:
		return -1, errors.ErrUnsupported
	case by <= int64(s.Buffered()):
		_, err := s.Discard(int(by))
		return s.offset(), err
	}
	s.taken = s.offset() + by
	s.Reset(counter{s})
	return s.file.Seek(s.taken, io.SeekStart)
}

// A text is a name in JSON, which may be written as a number.
type text string

func (t *text) UnmarshalJSON(data []byte) error {
	if len(data) > 0 && data[0] == '"' {
		return json.Unmarshal(data, (*string)(t))
	}
	if json.Valid(data) && bytes.IndexAny(data, "-0123456789") == 0 {
		*t = text(data)
	}
	return nil
}

// A speakerField is the ways in which JSON names a speaker.
type speakerField struct {
	Speaker   text `json:"speaker"`
	SpeakerID text `json:"speaker_id"`
	Spk       text `json:"spk"`
	SpkID     text `json:"spk_id"`
	ClientID  text `json:"client_id"`
}

func (s speakerField) name() string {
	return string(cmp.Or(s.Speaker, s.SpeakerID, s.Spk, s.SpkID, s.ClientID))
}

// Expand yields some entries, with the recordings of each collection in its place.
func Expand(entries []Entry) iter.Seq[*Entry] {
	return func(yield func(*Entry) bool) {
		for e := range pointers(entries) {
			if e.Collection == nil {
				if !yield(e) {
					return
				}
				continue
			}
			for batch := range e.Batches() {
				for i := range batch {
					if !yield(&batch[i]) {
						return
					}
				}
			}
		}
	}
}
