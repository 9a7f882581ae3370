package standoff

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
)

// A Folder is documents that lie together, and so describe one recording.
type Folder struct {
	Path  string
	Files []string // paths that include Path
}

// Find returns the documents that some paths name, each once. A folder stands
// for every .xml file under it, hidden ones aside. There is an error for each
// path that cannot be read or holds no documents.
func Find(paths ...string) ([]Folder, []error) {
	f := finder{index: map[string]int{}, seen: map[string]bool{}}
	for _, path := range paths {
		foundBefore, errorsBefore := f.found, len(f.errors)
		switch info, err := os.Stat(path); {
		case err != nil:
			f.errors = append(f.errors, fileProblem(path, err))
		case info.IsDir():
			f.walk(path)
		case !strings.EqualFold(filepath.Ext(path), ".xml"):
			f.errors = append(f.errors, fileProblem(path, errNotDocument))
		default:
			f.add(filepath.Clean(path))
		}
		if f.found == foundBefore && len(f.errors) == errorsBefore {
			f.errors = append(f.errors, fileProblem(path, errNoDocuments))
		}
	}
	return f.folders, f.errors
}

var (
	errNoDocuments = errors.New(`no .xml files here; "prosody annotate" writes them`)
	errNotDocument = errors.New("not MATE XML; give .xml files or their folder")
)

type finder struct {
	folders []Folder
	errors  []error
	found   int
	index   map[string]int  // into folders, by absolute path
	seen    map[string]bool // files, by absolute path
}

func (f *finder) walk(folder string) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		f.errors = append(f.errors, fileProblem(folder, err))
	}
	for _, entry := range entries {
		switch path := filepath.Join(folder, entry.Name()); {
		case strings.HasPrefix(entry.Name(), "."):
		case entry.IsDir():
			f.walk(path)
		case isDocument(path):
			f.add(path)
		}
	}
}

func (f *finder) add(path string) {
	f.found++
	key := absolute(path)
	if f.seen[key] {
		return
	}
	f.seen[key] = true
	i, ok := f.index[filepath.Dir(key)]
	if !ok {
		i = len(f.folders)
		f.index[filepath.Dir(key)] = i
		f.folders = append(f.folders, Folder{Path: filepath.Dir(path)})
	}
	f.folders[i].Files = append(f.folders[i].Files, path)
}

// List is like [Find] for one folder, without those under it.
func List(folder string) (Folder, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return Folder{}, fileProblem(folder, err)
	}
	f := Folder{Path: folder}
	for _, entry := range entries {
		if !entry.IsDir() && isDocument(entry.Name()) {
			f.Files = append(f.Files, filepath.Join(folder, entry.Name()))
		}
	}
	return f, nil
}

func isDocument(path string) bool {
	return strings.EqualFold(filepath.Ext(path), ".xml") && !strings.HasPrefix(filepath.Base(path), ".")
}
