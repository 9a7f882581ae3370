package catalog

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/files/infile"
)

// listFolder returns the recordings under a folder, or the folder itself if it holds one recording's MATE levels.
func listFolder(o Options, folder string) ([]Entry, error) {
	found, err := search(o, folder)
	if err == nil && o.From == "" && IsTierFile(found[0].Path) && (isMATEFolder(folder) || holdsLevels(folder)) {
		err = fs.ErrNotExist // its levels come before a TextGrid among them
	}
	if isMATEFolder(folder) && (err != nil || o.From != "") || err != nil && holdsLevels(folder) {
		return []Entry{{Name: folderName(folder), Path: folder}}, nil
	}
	return found, err
}

// ignoredFolders names the folders in which archivers, systems and file servers keep
// copies or metadata. Names that start with a dot are passed over too.
var ignoredFolders = []string{"__MACOSX", "@eaDir", "$RECYCLE.BIN", "System Volume Information", "lost+found"}

// A walker gathers the files under a folder that pass a test of their names.
type walker struct {
	wants func(name string) bool
	skip  fs.FileInfo // or nil
	found []Entry
}

// wantedFor returns the tests of the files that hold a level. Each is tried only if those before it find nothing.
func wantedFor(level Level) []func(name string) bool {
	isTextGrid := func(name string) bool { return infile.HasExtension(name, ".TextGrid") }
	switch level {
	case "":
		return []func(string) bool{audio.HasExtension, isVideo, isTextGrid, IsTierFile}
	case Audio:
		return []func(string) bool{audio.HasExtension, isVideo}
	case Annotation:
		isLabels := func(name string) bool {
			_, ok := align.LabelStem(name)
			return ok && !IsXML(name)
		}
		isResource := func(name string) bool { return name == "reso.xml" }
		return []func(string) bool{isNamedAsTranscript, isResource, isTextGrid, IsTierFile, isLabels}
	case Tiers:
		return []func(string) bool{isTextGrid, IsTierFile}
	}
	return []func(string) bool{level.isIn, func(name string) bool { return level == F0 && infile.HasExtension(name, ".npy") }}
}

func search(o Options, folder string) ([]Entry, error) {
	for _, wants := range wantedFor(o.From) {
		w := walker{wants: wants}
		w.skip, _ = os.Stat(o.Skip)
		w.visit(filepath.Clean(folder), "", nil)
		if len(w.found) > 0 {
			return w.found, nil
		}
	}
	switch o.From {
	case "", Audio:
		if found := searchCollections(o, folder); found != nil {
			return found, nil
		}
		return nil, errors.New("no audio in this folder; for tracks or targets name the files, or add option `from f0` or option `from momel`")
	case Annotation:
		return nil, errors.New("no transcript, TextGrid or other annotation in this folder; name the files")
	case Tiers:
		return nil, errors.New("no TextGrid or ELAN file in this folder; name the files")
	}
	return nil, fmt.Errorf("no files such as NAME.%s.csv or %[1]s.xml in this folder; name the files", o.From)
}

// searchCollections returns a folder's archives, or else its tables, or else the fullest kind of its manifests.
func searchCollections(o Options, folder string) (found []Entry) {
	w := walker{wants: func(string) bool { return true }}
	w.skip, _ = os.Stat(o.Skip)
	w.visit(filepath.Clean(folder), "", nil)
	for _, k := range collections {
		for _, word := range []string{"cuts", "supervisions", ""} {
			for _, e := range w.found {
				if info, err := os.Stat(e.Path); err == nil && k.is(e.Path, info) {
					listed, _ := k.list(o, e.Path) // listing a collection reads nothing, and cannot fail
					if listed[0].Collection.Whole || strings.Contains(filepath.Base(e.Path), word) {
						found = append(found, listed...)
					}
				}
			}
			if found != nil {
				return found
			}
		}
	}
	return nil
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
		w.found = append(w.found, failed(prefix+".", folder, infile.Explain(err)))
	}
	for _, item := range contents {
		name := item.Name()
		path := filepath.Join(folder, name)
		switch {
		case name[0] == '.' || slices.Contains(ignoredFolders, name):
		case item.IsDir() || item.Type() == fs.ModeSymlink && infile.IsFolder(path):
			w.visit(path, prefix+name+"/", append(above, info))
		case w.wants(name):
			w.add(path, prefix)
		}
	}
}

// isIn reports whether a file is named as one that holds the level.
func (l Level) isIn(name string) bool {
	shorter, extension := splitExtension(strings.ToLower(name))
	switch level := NamedLevel(name); {
	case extension == ".npy" || strings.HasSuffix(shorter, ".intsint"):
		return false
	case level == "":
		return extension == ".pitchtier"
	default:
		return level == l
	}
}

func (w *walker) add(path, prefix string) {
	name := prefix + Stem(path)
	if isMATELevel(path) && prefix != "" {
		name = strings.TrimSuffix(prefix, "/")
	}
	w.found = append(w.found, Entry{Name: name, Path: path})
}
