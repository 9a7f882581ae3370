package main

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/prosody/prosody/internal/testing/testenv"
)

func run(t *testing.T, folder string, stdin []byte, program string, arguments ...string) string {
	t.Helper()
	cmd := exec.Command(program, arguments...)
	cmd.Dir, cmd.Stdin = folder, bytes.NewReader(stdin)
	cmd.Env = append(cmd.Environ(), "LC_ALL=de_DE.UTF-8") // which has decimal commas
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", cmd, err, output)
	}
	return string(output)
}

func read(t *testing.T, elements ...string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(elements...))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestUnpackedArchiveDoesTheMainJob(t *testing.T) {
	tar, sha256sum := testenv.Program(t, "tar"), testenv.Program(t, "sha256sum")
	folder := filepath.Join(t.TempDir(), "my tools 韻律")
	t.Chdir(testenv.Root(t))
	if err := release(folder, []string{runtime.GOOS + "/" + runtime.GOARCH}); err != nil {
		t.Fatal(err)
	}
	archive, _, _ := strings.Cut(run(t, folder, nil, sha256sum, "-c", "SHA256SUMS"), ":")
	run(t, folder, nil, tar, "--strip-components=1", "-xf", archive)
	run(t, folder, nil, filepath.Join(folder, "prosody"), "annotate", "examples/example.wav", "-o", "結果 1")

	if grid := read(t, folder, "結果 1", "example.TextGrid"); !bytes.Contains(grid, []byte(`"intsint"`)) {
		t.Errorf("the TextGrid has no INTSINT tier:\n%s", grid)
	}
	if !bytes.Contains(read(t, folder, "NOTICES.txt"), []byte("== github.com/spf13/cobra")) {
		t.Error("the notices lack a library that is linked in")
	}
}

func TestZipHoldsItsFiles(t *testing.T) {
	data, err := asZip("top", []file{{"docs/a.md", 0o644, []byte("text")}})
	if err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	if got, err := fs.ReadFile(archive, "top/docs/a.md"); string(got) != "text" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestReadmeProgramRunsInAnotherModule(t *testing.T) {
	const module = "github.com/prosody/prosody"
	goTool := testenv.Program(t, "go")
	root := testenv.Root(t)
	folder := t.TempDir()
	program := regexp.MustCompile("(?s)```go\n(.*?)```").FindSubmatch(read(t, root, "README.md"))[1]
	// The project's own requirements spare the test a download.
	requirements := bytes.Replace(read(t, root, "go.mod"), []byte(module), []byte("example"), 1)
	for name, data := range map[string][]byte{"main.go": program, "go.mod": requirements, "go.sum": read(t, root, "go.sum")} {
		if err := os.WriteFile(filepath.Join(folder, name), data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	run(t, folder, nil, goTool, "mod", "edit", "-require", module+"@v0.0.0", "-replace", module+"="+root)
	output := run(t, folder, read(t, root, "examples", "example.wav"), goTool, "run", ".")
	if !regexp.MustCompile(`^(\d\.\d\d s  \d+ Hz  [TMBHSLUD]\n){8,}$`).MatchString(output) {
		t.Errorf("got no list of tones:\n%s", output)
	}
}

func TestLinksInTheManualResolve(t *testing.T) {
	root := testenv.Root(t)
	pages, _ := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	anchors := strings.NewReplacer(" ", "-", ",", "") // as GitHub names a heading
	for _, page := range append(pages, filepath.Join(root, "README.md"), filepath.Join(root, "CONTRIBUTING.md")) {
		for _, link := range regexp.MustCompile(`\]\(([^):#]+)(#[^)]+)?\)`).FindAllStringSubmatch(string(read(t, page)), -1) {
			text := anchors.Replace(strings.ToLower(string(read(t, filepath.Dir(page), link[1]))))
			if heading := strings.ReplaceAll(link[2], "#", "#-") + "\n"; !strings.Contains(text, heading) {
				t.Errorf("%s: %s has no heading %s", filepath.Base(page), link[1], link[2])
			}
		}
	}
}
