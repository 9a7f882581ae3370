package source

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/internal/files/infile"
)

// Starting ffmpeg takes as long as decoding half a minute, so short files share a process.
const (
	groupFiles = 48
	groupBytes = 4 << 20 // compressed, of which ffmpeg makes about 25 times as much
	shortFile  = 1 << 20 // bytes
)

// A converter has ffmpeg turn groups of files into temporary WAV files. The zero value has none planned.
type converter struct {
	mutex  sync.Mutex
	places map[origin]place
	groups []*group
	ahead  bool // a group is converted while the one before is analysed
}

type place struct{ group, index int }

type group struct {
	entries []*catalog.Entry
	once    sync.Once
	folder  string
	results []string // paths; "" for a file that has to be opened by itself
}

func mayNeedFFmpeg(name string) bool {
	return !infile.HasExtension(name, ".wav", ".flac", ".mp3", ".opus", ".sph", ".aif", ".aiff", ".au")
}

func canConvertInGroup(e *catalog.Entry) bool {
	if e.Fault != nil || e.Command != "" || e.IsOneShot() {
		return false
	}
	return mayNeedFFmpeg(cmp.Or(e.Member.Name, e.Path)) && e.IsSound()
}

// plan puts the short files among some entries into groups. No group is converted until it is needed.
func (c *converter) plan(entries []*catalog.Entry, ahead bool) {
	c.clear()
	if len(entries) < 2 {
		return
	}
	c.places = map[origin]place{}
	c.ahead = ahead
	held := int64(0)
	for _, e := range entries {
		_, planned := c.places[originOf(e)]
		if planned || !canConvertInGroup(e) {
			continue
		}
		size := e.Member.Size
		if !e.IsMember() {
			size = e.Files[0].Size()
		}
		if size > shortFile {
			continue
		}
		if len(c.groups) == 0 || len(c.groups[len(c.groups)-1].entries) == groupFiles || held+size > groupBytes {
			c.groups = append(c.groups, new(group))
			held = 0
		}
		last := c.groups[len(c.groups)-1]
		c.places[originOf(e)] = place{len(c.groups) - 1, len(last.entries)}
		last.entries = append(last.entries, e)
		held += size
	}
}

// take returns the path of an entry's conversion, once, or else "".
func (c *converter) take(e *catalog.Entry) string {
	c.mutex.Lock()
	at, planned := c.places[originOf(e)]
	delete(c.places, originOf(e))
	c.mutex.Unlock()
	if !planned {
		return ""
	}
	if c.ahead && at.index == 0 && at.group+1 < len(c.groups) {
		next := c.groups[at.group+1]
		go next.once.Do(next.convert)
	}
	g := c.groups[at.group]
	g.once.Do(g.convert)
	if g.results == nil {
		return ""
	}
	return g.results[at.index]
}

// convert leaves the files to be opened one by one if anything goes wrong.
func (g *group) convert() {
	var err error
	g.folder, err = os.MkdirTemp("", "prosody")
	if err != nil {
		return
	}
	paths := make([]string, len(g.entries))
	for i, e := range g.entries {
		paths[i] = e.Path
		if e.IsMember() {
			paths[i] = filepath.Join(g.folder, fmt.Sprint("member", i))
			defer os.Remove(paths[i])
			if copyMember(paths[i], e) != nil {
				return
			}
		}
	}
	g.results = audio.ConvertAll(paths, g.folder)
}

func copyMember(path string, e *catalog.Entry) error {
	content, release, err := openMember(e)
	if err != nil {
		return err
	}
	data, err := io.ReadAll(content)
	return errors.Join(err, release(), os.WriteFile(path, data, 0o600))
}

func (c *converter) clear() {
	for _, g := range c.groups {
		g.once.Do(func() {}) // waits for a conversion that is under way
		if g.folder != "" {
			os.RemoveAll(g.folder)
		}
	}
	c.places = nil
	c.groups = nil
}
