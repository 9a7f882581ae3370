package catalog

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/files/infile"
)

func isFolder(_ string, info fs.FileInfo) bool { return info.IsDir() }

// listFolder returns the recordings under a folder, or the folder itself if it holds one recording's MATE levels.
func listFolder(o Options, folder string) ([]Entry, error) {
	found, err := search(o, folder)
	if isMATEFolder(folder) && (err != nil || o.From != "") || err != nil && holdsLevels(folder) {
		return []Entry{{Name: folderName(folder), Path: folder}}, nil
	}
	return found, err
}

func isMATEFolder(folder string) bool { return infile.Exists(filepath.Join(folder, "reso.xml")) }

// holdsLevels reports whether a folder has MATE levels, with or without a list of them.
func holdsLevels(folder string) bool {
	contents, _ := os.ReadDir(folder)
	return slices.ContainsFunc(contents, func(item os.DirEntry) bool { return isMATELevel(item.Name()) })
}

// litter names the folders in which archivers, systems and file servers keep
// copies or metadata. Names that start with a dot are passed over too.
var litter = []string{"__MACOSX", "@eaDir", "$RECYCLE.BIN", "System Volume Information", "lost+found"}

// A walker gathers the recordings under a folder.
type walker struct {
	level Level
	skip  fs.FileInfo // or nil
	found []Entry
}

func search(o Options, folder string) ([]Entry, error) {
	w := walker{level: o.From}
	w.skip, _ = os.Stat(o.Skip)
	w.visit(filepath.Clean(folder), "", nil)
	switch {
	case len(w.found) > 0:
		return w.found, nil
	case w.wantsAudio():
		return nil, errors.New("no audio in this folder; for tracks or targets name the files, or add --from f0 or --from momel")
	}
	return nil, fmt.Errorf("no files such as NAME.%s.csv or %[1]s.xml in this folder; name the files", o.From)
}

// visit searches a folder whose recordings have names that start with prefix.
// It follows links, but not back into any of the folders above.
func (w *walker) visit(folder, prefix string, above []fs.FileInfo) {
	info, err := os.Stat(folder)
	isThis := func(other fs.FileInfo) bool { return os.SameFile(info, other) }
	if err == nil && len(above) > 0 && (isThis(w.skip) || slices.ContainsFunc(above, isThis)) {
		return
	}
	contents, err := os.ReadDir(folder)
	if err != nil {
		w.found = append(w.found, Entry{Name: prefix + ".", Path: folder, Fault: infile.Explain(err)})
	}
	for _, item := range contents {
		name := item.Name()
		path := filepath.Join(folder, name)
		switch {
		case name[0] == '.' || slices.Contains(litter, name):
		case item.IsDir() || item.Type() == fs.ModeSymlink && infile.IsFolder(path):
			w.visit(path, prefix+name+"/", append(above, info))
		case w.wantsAudio():
			if audio.HasExtension(name) {
				w.found = append(w.found, Entry{Name: prefix + Stem(path), Path: path})
			}
		case w.holdsLevel(name):
			w.addLevel(path, prefix)
		}
	}
}

func (w *walker) wantsAudio() bool { return w.level == "" || w.level == Audio }

func (w *walker) holdsLevel(name string) bool {
	shorter, extension := splitExtension(strings.ToLower(name))
	switch level := NamedLevel(name); {
	case extension == ".npy" || strings.HasSuffix(shorter, ".intsint"):
		return false
	case level == "":
		return extension == ".pitchtier"
	default:
		return level == w.level
	}
}

func (w *walker) addLevel(path, prefix string) {
	name := prefix + Stem(path)
	if isMATELevel(path) && prefix != "" {
		name = strings.TrimSuffix(prefix, "/")
	}
	w.found = append(w.found, Entry{Name: name, Path: path})
}
