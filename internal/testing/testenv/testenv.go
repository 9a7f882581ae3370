// Package testenv finds the outside data and peer programs that some tests need.
//
// Such a test skips, saying why, when its need is not met or -short is given.
// With CI=true an unmet need fails it instead. Start reading at [Shared] and [Program].
package testenv

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

// Root returns the top folder of the repository.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		if dir == filepath.Dir(dir) {
			t.Fatal("the test is not running inside the repository")
		}
		dir = filepath.Dir(dir)
	}
}

// Shared returns a path in the reference material, which lies in
// $PROSODY_SHARED or else in a folder named shared beside the repository.
func Shared(t testing.TB, slashed string) string {
	t.Helper()
	skipIfShort(t)
	base := cmp.Or(os.Getenv("PROSODY_SHARED"), filepath.Join(Root(t), "..", "shared"))
	path := filepath.Join(base, filepath.FromSlash(slashed))
	if _, err := os.Stat(path); err != nil {
		Missing(t, "reference data "+path)
	}
	return path
}

// Program returns the path of a peer program.
func Program(t testing.TB, name string) string {
	t.Helper()
	skipIfShort(t)
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, "the program "+name)
	}
	return path
}

// Python returns an interpreter that can import a module.
func Python(t testing.TB, module string) string {
	t.Helper()
	skipIfShort(t)
	candidates := []string{filepath.Join(Root(t), ".ci", "conda", "bin", "python"), "python3", "python"}
	if runtime.GOOS == "linux" {
		candidates = append(candidates, "/usr/bin/python3") // where Debian's modules go
	}
	for _, python := range candidates {
		if exec.Command(python, "-c", "import "+module).Run() == nil {
			return python
		}
	}
	Missing(t, "Python with "+module)
	return ""
}

// NodeModule returns the folder of a package listed in .ci/package.json.
func NodeModule(t testing.TB, name string) string {
	t.Helper()
	Program(t, "node")
	path := filepath.Join(Root(t), ".ci", "node_modules", name)
	if _, err := os.Stat(path); err != nil {
		Missing(t, "the npm package "+name+" (npm ci --prefix .ci)")
	}
	return path
}

// Missing ends a test that lacks something.
func Missing(t testing.TB, need string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("needs %s", need)
	}
	t.Skipf("needs %s", need)
}

func skipIfShort(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip("-short leaves out tests with outside data or programs")
	}
}
