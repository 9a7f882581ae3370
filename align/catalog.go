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
	recent [16]fileKey // a ring of the single-recording files that are still cached
	next   int         // index in recent of the next one to evict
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
		c.evictLater(keyOf(path, o.Rate))
		return nil, nil, err
	}
	if len(file.byRecording) <= 1 {
		c.evictLater(keyOf(path, o.Rate))
	}
	tiers, warnings, err = file.tiersOf(o)
	return slices.Clone(tiers), slices.Concat(file.warnings, warnings), err
}

// evictLater queues a file of one recording for eviction. It stays cached until a few
// others have been read, since the segments of a recording are asked for in a row.
func (c *Catalog) evictLater(key fileKey) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if !slices.Contains(c.recent[:], key) {
		c.files.Delete(c.recent[c.next])
		c.recent[c.next] = key
		c.next = (c.next + 1) % len(c.recent)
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
