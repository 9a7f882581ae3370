package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// A file is one member of an archive.
type file struct {
	name string // with slashes
	mode fs.FileMode
	data []byte
}

func (t target) contents() ([]file, error) {
	program, err := t.build()
	if err != nil {
		return nil, err
	}
	notices, err := t.notices()
	if err != nil {
		return nil, err
	}
	files := []file{program, {"NOTICES.txt", 0o644, notices}}
	for _, pattern := range []string{"README.md", "CONTRIBUTING.md", "LICENSE", "docs/*", "examples/*.*", "examples/*/*"} {
		paths, _ := filepath.Glob(pattern)
		if len(paths) == 0 {
			return nil, fmt.Errorf("there is no %s here; run this from the root of the repository", pattern)
		}
		for _, path := range paths {
			data, err := os.ReadFile(path)
			if err != nil {
				return nil, err
			}
			files = append(files, file{filepath.ToSlash(path), 0o644, data})
		}
	}
	return files, nil
}

func (t target) build() (file, error) {
	scratch, err := os.MkdirTemp("", "release")
	if err != nil {
		return file{}, err
	}
	defer os.RemoveAll(scratch)
	program := file{name: "prosody", mode: 0o755}
	if t.system == "windows" {
		program.name += ".exe"
	}
	path := filepath.Join(scratch, program.name)
	if _, err := t.goTool("build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", path, command); err != nil {
		return file{}, err
	}
	program.data, err = os.ReadFile(path)
	return program, err
}

// notices gathers the licences of all modules that are linked in, since they must ship with the program.
func (t target) notices() (text []byte, err error) {
	listing, err := t.goTool("list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}", command)
	if err != nil {
		return nil, err
	}
	root, err := t.goTool("env", "GOROOT")
	if err != nil {
		return nil, err
	}
	licence := regexp.MustCompile(`(?i)^((un)?licen[cs]e|copying|notice)`)
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(listing + "\nGo " + root + "\n"))) {
		module, folder, found := strings.Cut(strings.TrimSpace(line), " ")
		if !found {
			continue
		}
		entries, err := os.ReadDir(folder)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			if entry.IsDir() || !licence.MatchString(entry.Name()) {
				continue
			}
			terms, err := os.ReadFile(filepath.Join(folder, entry.Name()))
			if err != nil {
				return nil, err
			}
			text = fmt.Appendf(text, "== %s: %s\n\n%s\n", module, entry.Name(), terms)
		}
	}
	return text, nil
}
