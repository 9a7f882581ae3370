package prosody_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/prosody/prosody/internal/testing/testenv"
)

// layers are the public packages in the order of docs/architecture.md.
var layers = []string{
	"audio", "pitch", "stylize", "align", "transcript", "label", "resynth", ".", "correct", "export", "figure", "report", "corpus", "bench", "cmd",
}

func layerOf(dir string) int {
	top, _, _ := strings.Cut(dir, "/")
	return slices.Index(layers, top)
}

// forbids returns the rule, if any, against one package's importing another.
func forbids(from, to string) string {
	within := func(dir string, parents ...string) bool {
		return slices.ContainsFunc(parents, func(parent string) bool { return strings.HasPrefix(dir, parent+"/") })
	}
	switch {
	case layerOf(from) >= 0 && layerOf(to) > layerOf(from):
		return "a package imports only from the layers above it"
	case within(from, "internal/dsp", "internal/text", "internal/files") && !within(to, "internal/dsp", "internal/text", "internal/files"):
		return "kernels, text and files know nothing of the pipeline"
	case within(from, "corpus/internal") && within(to, "corpus/internal") && to != "corpus/internal/catalog":
		return "the parts of corpus share only the catalog"
	case within(to, "internal/testing") && !within(from, "internal/testing") && !strings.HasSuffix(from, "test"):
		return "only tests use test helpers"
	}
	return ""
}

func TestPackagesKeepToTheArchitecture(t *testing.T) {
	const module, mostLines, mostInCorpus, mostFiles = "github.com/prosody/prosody", 3100, 900, 4
	lines, methodFiles := map[string]int{}, map[string][]string{}
	receiver := regexp.MustCompile(`(?m)^func \((?:\w+ )?\*?(\w+)`)
	testenv.Must(t, fs.WalkDir(os.DirFS("."), ".", func(file string, _ fs.DirEntry, err error) error {
		if err != nil || file[0] == '.' || !strings.HasSuffix(file, ".go") || strings.HasSuffix(file, "_test.go") {
			return err
		}
		dir, source := path.Dir(file), testenv.ReadText(t, file)
		parsed, err := parser.ParseFile(token.NewFileSet(), file, source, parser.ImportsOnly)
		testenv.Must(t, err)
		for _, spec := range parsed.Imports {
			if to, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module); ours {
				if rule := forbids(dir, path.Clean("."+to)); rule != "" {
					t.Errorf("%s imports %s, but %s", file, spec.Path.Value, rule)
				}
			}
		}
		lines[dir] += strings.Count(source, "\n")
		for _, match := range receiver.FindAllStringSubmatch(source, -1) {
			name := dir + "." + match[1]
			methodFiles[name] = slices.Compact(append(methodFiles[name], file))
		}
		return nil
	}))
	for dir, count := range lines {
		if count > mostLines || dir == "corpus" && count >= mostInCorpus {
			t.Errorf("%s has %d lines; split it", dir, count)
		}
	}
	for name, files := range methodFiles {
		if strings.HasPrefix(name, "corpus") && len(files) > mostFiles {
			t.Errorf("%s has methods in %q; give each job a type of its own", name, files)
		}
	}
}
