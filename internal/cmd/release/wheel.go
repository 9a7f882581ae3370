package main

import (
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/prosody/prosody/internal/version"
)

// platformTags name each target to pip. A program without C runs on any Linux.
var platformTags = map[target][]string{
	{"linux", "amd64"}:   {"manylinux_2_17_x86_64", "musllinux_1_1_x86_64"},
	{"linux", "arm64"}:   {"manylinux_2_17_aarch64", "musllinux_1_1_aarch64"},
	{"darwin", "amd64"}:  {"macosx_12_0_x86_64"},
	{"darwin", "arm64"}:  {"macosx_12_0_arm64"},
	{"windows", "amd64"}: {"win_amd64"},
	{"windows", "arm64"}: {"win_arm64"},
}

const metadata = `Metadata-Version: 2.1
Name: prosody
Version: ` + version.Number + `
Summary: Speech to f0 and intonation labels: MOMEL, INTSINT, IPO and ToBI
License: MIT
Requires-Python: >=3.10
Requires-Dist: numpy>=1.22
`

// wheel returns the Python package with the program inside, given the contents of a release archive.
func (t target) wheel(contents []file) (name string, data []byte, err error) {
	tags := platformTags[t]
	if tags == nil {
		return "", nil, errors.New("no wheel is known for it; add its tags to platformTags")
	}
	const info = "prosody-" + version.Number + ".dist-info/"
	files := []file{{"prosody/bin/" + contents[0].name, contents[0].mode, contents[0].data}}
	sources, _ := filepath.Glob("python/prosody/*.py")
	for _, path := range append(sources, "python/prosody/py.typed") {
		data, err := os.ReadFile(path)
		if err != nil {
			return "", nil, err
		}
		files = append(files, file{"prosody/" + filepath.Base(path), 0o644, data})
	}
	for _, f := range contents {
		if f.name == "LICENSE" || f.name == "NOTICES.txt" {
			files = append(files, file{info + f.name, f.mode, f.data})
		}
	}
	wheel := "Wheel-Version: 1.0\nGenerator: prosody\nRoot-Is-Purelib: false\n"
	for _, tag := range tags {
		wheel += "Tag: py3-none-" + tag + "\n"
	}
	files = append(files,
		file{info + "METADATA", 0o644, []byte(metadata)},
		file{info + "WHEEL", 0o644, []byte(wheel)},
		file{info + "entry_points.txt", 0o644, []byte("[console_scripts]\nprosody = prosody.__main__:main\n")})
	var record []byte
	for _, f := range files {
		sum := sha256.Sum256(f.data)
		record = fmt.Appendf(record, "%s,sha256=%s,%d\n", f.name, base64.RawURLEncoding.EncodeToString(sum[:]), len(f.data))
	}
	record = append(record, info+"RECORD,,\n"...)
	files = append(files, file{info + "RECORD", 0o644, record})
	data, err = asZip("", files)
	return fmt.Sprintf("prosody-%s-py3-none-%s.whl", version.Number, strings.Join(tags, ".")), data, err
}

// ownWheel writes the wheel for this machine into a folder, and prints its name.
func ownWheel(folder string) error {
	t := target{runtime.GOOS, runtime.GOARCH}
	contents, err := t.contents()
	if err != nil {
		return err
	}
	name, data, err := t.wheel(contents)
	if err != nil {
		return err
	}
	fmt.Println(name)
	return errors.Join(os.MkdirAll(folder, 0o777), os.WriteFile(filepath.Join(folder, name), data, 0o666))
}
