// Package praattest lets tests ask Praat itself what it finds in a file.
package praattest

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/prosody/prosody/internal/testing/testenv"
)

// Query opens a file in Praat, runs a script on it, and returns what that prints.
func Query(t testing.TB, path, script string) string {
	t.Helper()
	praat := testenv.Program(t, "praat_nogui")
	scriptPath := filepath.Join(t.TempDir(), "query.praat")
	const open = "form Query\nsentence path\nendform\nRead from file: path$\n"
	if err := os.WriteFile(scriptPath, []byte(open+script), 0o666); err != nil {
		t.Fatal(err)
	}
	output, err := exec.Command(praat, "--no-pref-files", "--no-plugins", "--run", scriptPath, path).CombinedOutput()
	if err != nil {
		t.Fatalf("Praat: %v\n%s", err, output)
	}
	return string(output)
}
