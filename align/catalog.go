package align

import (
	"os"
	"slices"
	"sync"
)

// A Catalog finds and reads the label files of many recordings. It lists each
// folder once, and reads a file that holds many recordings once, so that a
// corpus takes linear time. It does not see later changes to them.
//
// The zero value is ready, and safe for concurrent use.
type Catalog struct {
	listings sync.Map // folder to func() []string
	files    sync.Map // fileKey to func() (*labelFile, error)
	stems    sync.Map // folder to func() *pairing.Index

	mutex  sync.Mutex
	recent [16]fileKey // of the files of one recording that are still held
	next   int
}

// A fileKey is a path, and the sample rate in Hz if its times may count samples.
type fileKey struct {
	path string
	rate int
}

func keyOf(path string, rate int) fileKey {
	if slices.Contains([]string{".ctm", ".mlf", ".json", ".textgrid"}, extension(path)) {
		rate = 0
	}
	return fileKey{path, rate}
}

// ReadFile is like the function [ReadFile].
func (c *Catalog) ReadFile(path string, o ReadOptions) (tiers []Tier, warnings []string, err error) {
	file, err := c.load(path, o.Rate)
	if err != nil {
		c.letGo(keyOf(path, o.Rate))
		return nil, nil, err
	}
	if len(file.byRecording) <= 1 {
		c.letGo(keyOf(path, o.Rate))
	}
	tiers, warnings, err = file.tiersOf(o)
	return slices.Clone(tiers), slices.Concat(file.warnings, warnings), err
}

// letGo forgets a file of one recording once a few others have been read, since
// its segments come one after the other.
func (c *Catalog) letGo(key fileKey) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if !slices.Contains(c.recent[:], key) {
		c.files.Delete(c.recent[c.next])
		c.recent[c.next], c.next = key, (c.next+1)%len(c.recent)
	}
}

func (c *Catalog) load(path string, rate int) (*labelFile, error) {
	once, _ := c.files.LoadOrStore(keyOf(path, rate), sync.OnceValues(func() (*labelFile, error) { return load(path, rate) }))
	return once.(func() (*labelFile, error))()
}

// list returns the sorted names in a folder, or nil if it cannot be read.
func (c *Catalog) list(folder string) []string {
	once, _ := c.listings.LoadOrStore(folder, sync.OnceValue(func() []string {
		dir, err := os.Open(folder)
		if err != nil {
			return nil
		}
		defer dir.Close()
		names, _ := dir.Readdirnames(0) // what could be listed is still of use
		slices.Sort(names)
		return names
	}))
	return once.(func() []string)()
}
