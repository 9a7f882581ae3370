package catalog

import (
	"archive/tar"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/files/infile"
)

const (
	tarBlock        = 512     // bytes
	largestMetadata = 1 << 20 // bytes of a sample's JSON
	largestMember   = 1 << 30 // bytes of sound that may have to be held
)

// A sample is the files in a row that share a key, as WebDataset has them.
type sample struct {
	key     string
	sounds  []Entry
	speaker string
}

// keyOf returns a member's name up to the first dot after its folders.
func keyOf(name string) string {
	folder, file := path.Split(name)
	key, _, _ := strings.Cut(file, ".")
	return folder + key
}

// readTar lists the audio in a tar archive. After a damaged header it goes on at the next whole one.
func readTar(Options) reader {
	return func(file string, yield func(Entry, float64) bool) error {
		s, err := openStream(file)
		if err != nil {
			return err
		}
		defer s.file.Close()
		var current sample
		archive := tar.NewReader(s)
		previous := "its start"
		for {
			header, err := archive.Next()
			if errors.Is(err, tar.ErrInsecurePath) {
				err = nil // such a name is refused like any other that leads outside the output folder
			}
			if err != nil || keyOf(header.Name) != current.key {
				for _, e := range current.sounds {
					e.Speaker = current.speaker
					if !yield(e, s.share()) {
						return nil
					}
				}
				current = sample{}
			}
			switch {
			case err == nil:
				current.key = keyOf(header.Name)
				previous = header.Name
				current.take(header, archive, s)
			case errors.Is(err, io.EOF) && !s.findTarHeader():
				return nil
			case errors.Is(err, io.EOF): // archives that were joined
				archive = tar.NewReader(s)
			case errors.Is(err, tar.ErrHeader) && s.findTarHeader():
				lost := failed(Stem(file), "", errors.New("a member's header is damaged; copy the archive again"))
				lost.Member.Name = "after " + previous
				archive = tar.NewReader(s)
				if !yield(lost, s.share()) {
					return nil
				}
			default:
				return fmt.Errorf("the archive is damaged or cut short after %s (%w); copy it again", previous, err)
			}
		}
	}
}

// findTarHeader moves to the next block that starts a member, and reports whether there is one.
func (s *stream) findTarHeader() bool {
	const magicAt = 257
	for {
		block, err := s.Peek(tarBlock)
		if err != nil || bytes.HasPrefix(block[magicAt:], []byte("ustar")) {
			return err == nil
		}
		_, _ = s.Discard(tarBlock) // which is in the buffer
	}
}

func (c *sample) take(header *tar.Header, content io.Reader, s *stream) {
	name := path.Clean(header.Name)
	switch {
	case header.Typeflag == tar.TypeDir || path.Base(name)[0] == '.' || strings.HasPrefix(name, "__MACOSX/"):
	case audio.HasExtension(name) || isVideo(name):
		e := Entry{Name: strings.TrimSuffix(name, path.Ext(name))}
		e.Member = Member{Name: name, Offset: s.offset(), Size: header.Size}
		switch {
		case header.Typeflag != tar.TypeReg:
			e.Fault = errors.New("it is a link or the like; pack the file itself, as tar --dereference --hard-dereference does")
		case s.compressed && header.Size > largestMember:
			e.Fault = errors.New("it is over 1 GiB, the limit in a compressed archive; unpack it, or use a plain tar")
		case s.compressed:
			var data strings.Builder
			data.Grow(int(min(header.Size, batchBytes)))
			if _, err := io.Copy(&data, content); err != nil {
				e.Fault = fmt.Errorf("it is damaged or cut short (%w); copy the archive again", err)
			}
			e.Member.Offset = 0
			e.Member.Data = data.String()
		case e.Member.Offset+header.Size > s.size:
			e.Fault = errors.New("it is cut short; copy the archive again")
		}
		c.sounds = append(c.sounds, e)
	case infile.HasExtension(name, ".json") && header.Size <= largestMetadata:
		var metadata speakerField
		_ = json.NewDecoder(content).Decode(&metadata) // which need not name a speaker, or be an object
		c.speaker = cmp.Or(c.speaker, metadata.name())
	}
}
