package catalog

import (
	"path/filepath"
	"strings"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/pairing"
)

// Stem returns the name of a file without its folder, its extension and the
// level that comes before that, as in "NAME.f0.csv". The stem of a MATE level
// is the name of its folder.
func Stem(path string) string {
	name, _ := splitExtension(filepath.Base(path))
	if audio.HasExtension(path) {
		return name
	}
	if isMATELevel(path) {
		return folderName(filepath.Dir(path))
	}
	if shorter, level := splitExtension(name); tableLevels[level] != "" {
		return shorter
	}
	return name
}

// HomeFolder returns the folder in which a file's stem lies.
func HomeFolder(path string) string {
	if isMATELevel(path) {
		return filepath.Join(path, "..", "..")
	}
	return filepath.Dir(path)
}

func isMATELevel(path string) bool {
	name, extension := splitExtension(filepath.Base(path))
	return extension == ".xml" && mateLevels[name]
}

// splitExtension returns a file's name without its extension, and that in lower case.
func splitExtension(base string) (name, extension string) {
	dot := strings.LastIndexByte(base, '.')
	if dot <= 0 {
		return base, ""
	}
	return base[:dot], strings.ToLower(base[dot:])
}

// folderName returns the last element of a folder's path, also for ".".
func folderName(folder string) string { return filepath.Base(infile.Absolute(folder)) }

var (
	// tableLevels is what a file NAME.LEVEL.csv or NAME.LEVEL.PitchTier holds.
	tableLevels = map[string]Level{".f0": F0, ".momel": Momel, ".intsint": Momel, ".closecopy": CloseCopy}

	// mateLevels are the files of a MATE folder that can stand for it.
	mateLevels = map[string]bool{
		"reso": true, "f0": true, "momel": true, "intone": true, "closecopy": true, "pitmove": true,
		"phone": true, "syllable": true, "word": true, "tobitone": true, "breakindex": true,
	}
)

// NamedLevel returns the level that a file's name shows, if any.
func NamedLevel(path string) Level {
	name, extension := splitExtension(filepath.Base(path))
	switch extension {
	case ".pitch", ".f0", ".npy":
		return F0
	case ".xml":
		return tableLevels["."+name]
	}
	return tableLevels[LevelSuffix(path)]
}

// LevelSuffix returns ".momel", given NAME.momel.csv.
func LevelSuffix(path string) string {
	name, _ := splitExtension(filepath.Base(path))
	_, level := splitExtension(name)
	return level
}

// soundName returns the path of a file's recording, or that of one which would lie beside it.
func soundName(path string) string {
	if audio.HasExtension(path) {
		return path
	}
	return filepath.Join(HomeFolder(path), Stem(path)+".wav")
}

// SoundBeside returns the recording that has the same stem as a file, if any.
func SoundBeside(path string) string {
	for _, extension := range []string{".wav", ".WAV", ".flac", ".sph", ".aiff", ".aif", ".au", ".mp3", ".m4a", ".ogg", ".opus"} {
		if sound, found := pairing.OnDisk(filepath.Join(HomeFolder(path), Stem(path)+extension)); found {
			return sound
		}
	}
	return ""
}
