package catalog

import (
	"cmp"
	"path"
	"path/filepath"
	"sync"

	"github.com/prosody/prosody/internal/pairing"
)

// A folderIndex finds the files under a folder by the recordings that they belong to.
type folderIndex struct {
	once  sync.Once
	names pairing.Index
	paths map[string]string
}

// find returns a file of a recording. The function gives the recording's name in a file's, if it has one.
func (x *folderIndex) find(folder string, r pairing.Recording, stem func(string) (string, bool)) (string, bool) {
	x.once.Do(func() {
		w := walker{wants: func(name string) bool {
			_, ok := stem(name)
			return ok
		}}
		w.visit(filepath.Clean(folder), "", nil)
		x.paths = map[string]string{}
		for _, e := range w.found {
			name := e.Name
			if !isMATELevel(e.Path) {
				own, _ := stem(filepath.Base(e.Path))
				name = path.Join(path.Dir(name), own)
			}
			x.names.Add(name)
			x.paths[name] = cmp.Or(x.paths[name], e.Path)
		}
	})
	name, found := x.names.Find(r)
	return x.paths[name], found
}
