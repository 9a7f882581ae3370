// Release builds the archives that users download, and their checksums.
//
// Usage, from the root of the repository:
//
//	go run ./internal/cmd/release [-o FOLDER] [SYSTEM/ARCHITECTURE...]
//
// The same source and Go version give the same bytes.
// Start reading at release.
package main

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/prosody/prosody/internal/version"
)

const command = "./cmd/prosody"

var allTargets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}

func main() {
	folder := flag.String("o", "dist", "`folder` to write")
	wheelOnly := flag.Bool("wheel", false, "build only this machine's Python wheel, and print its name")
	flag.Parse()
	log.SetFlags(0)
	targets := flag.Args()
	if len(targets) == 0 {
		targets = allTargets
	}
	var err error
	if *wheelOnly {
		err = ownWheel(*folder)
	} else {
		err = release(*folder, targets)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func release(folder string, targets []string) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	var sums []byte
	for _, pair := range targets {
		system, architecture, _ := strings.Cut(pair, "/")
		t := target{system, architecture}
		contents, err := t.contents()
		if err != nil {
			return fmt.Errorf("%s: %w", pair, err)
		}
		for _, pack := range []func([]file) (string, []byte, error){t.archive, t.wheel} {
			name, data, err := pack(contents)
			if err != nil {
				return fmt.Errorf("%s: %w", pair, err)
			}
			if err := os.WriteFile(filepath.Join(folder, name), data, 0o666); err != nil {
				return fmt.Errorf("%s: %w", pair, err)
			}
			sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(data), name)
			log.Print(filepath.Join(folder, name))
		}
	}
	return os.WriteFile(filepath.Join(folder, "SHA256SUMS"), sums, 0o666)
}

// A target is a GOOS and a GOARCH.
type target struct{ system, architecture string }

func (t target) archive(files []file) (name string, data []byte, err error) {
	name = fmt.Sprintf("prosody-%s-%s-%s", version.Number, strings.Replace(t.system, "darwin", "macos", 1), t.architecture)
	if t.system == "windows" {
		data, err = asZip(name, files)
		return name + ".zip", data, err
	}
	data, err = asTarGzip(name, files)
	return name + ".tar.gz", data, err
}

// goTool runs the go command for the target and returns what it prints.
func (t target) goTool(arguments ...string) (string, error) {
	cmd := exec.Command("go", arguments...)
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+t.system, "GOARCH="+t.architecture)
	cmd.Stderr = os.Stderr
	output, err := cmd.Output()
	return strings.TrimSpace(string(output)), err
}
