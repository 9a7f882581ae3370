package catalog

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/text/filekind"
	"github.com/prosody/prosody/internal/text/praat"
	"github.com/prosody/prosody/internal/text/textfile"
)

// This file decides what an input is, in two steps. containerOf says whether a path
// stands for other files, as a folder or an archive does. [Entry.Kind] then says what
// the file of each entry holds, and package load chooses a reader by that.

// A Kind is what the file of an entry holds.
type Kind int

// The kinds of file, in the order in which they are tried.
const (
	TranscriptFile Kind = iota // CHAT, CoNLL-U or NITE XML
	SoundFile                  // audio, or a file that is not known to be anything else
	MATEFile                   // a MATE folder or one of its files
	TierFile                   // a TextGrid or an ELAN file
	ToneTable                  // NAME.intsint.csv
	LabelTable                 // NAME.tobi.csv, NAME.breaks.csv or NAME.ipo.csv
	LevelFile                  // a track or points, of the level that [NamedLevel] gives
	PitchTierFile              // a PitchTier whose name shows no level
	PraatFile                  // by its content, a Praat object other than a TextGrid
	OtherFile                  // labels or a track; only reading it shows which
)

// Kind returns what an entry's file holds. It goes by the name where that is enough, and
// else by the start of the file. Call [Entry.FindFiles] first, so that a folder or a pipe is known.
func (e *Entry) Kind() Kind {
	isPitchTier := infile.HasExtension(e.Path, ".PitchTier")
	suffix := LevelSuffix(e.Path)
	switch {
	case IsTranscript(e.Path):
		return TranscriptFile
	case e.From == Annotation && audio.HasExtension(e.Path):
		return SoundFile
	case e.From != Annotation && e.IsSound():
		return SoundFile
	case e.IsMATE():
		return MATEFile
	case IsTierFile(e.Path):
		return TierFile
	case suffix == ".intsint" && !isPitchTier:
		return ToneTable
	case (suffix == ".tobi" || suffix == ".breaks" || suffix == ".ipo") && infile.HasExtension(e.Path, ".csv"):
		return LabelTable
	case NamedLevel(e.Path) != "":
		return LevelFile
	case isPitchTier:
		return PitchTierFile
	}
	if head := infile.Glance(e.Path); praat.Sniff(head) && !praat.Mentions(head, "TextGrid") {
		return PraatFile
	}
	return OtherFile
}

// IsSound reports whether the input is to be decoded as audio. All that is not
// known to be something else is, so that the decoder can say what is wrong with it.
func (e *Entry) IsSound() bool {
	switch {
	case e.From == Audio || e.Command != "" || e.IsMember():
		return true
	case e.From != "":
		return false
	case e.IsOneShot() || audio.HasExtension(e.Path):
		return true
	}
	return !e.hasOwnTiers() && NamedLevel(e.Path) == "" && !isTextOrPraat(e.Path)
}

// IsMATE reports whether the input is a MATE folder or one of its files.
func (e *Entry) IsMATE() bool { return e.isFolder || IsXML(e.Path) }

// hasOwnTiers reports whether the input is a whole annotation.
func (e *Entry) hasOwnTiers() bool { return e.IsMATE() || IsTierFile(e.Path) }

func isTextOrPraat(file string) bool {
	head := infile.Glance(file)
	_, err := textfile.Decode(head)
	return praat.Sniff(head) || err == nil && len(head) > 0 && !IsAudio(file)
}

// IsAudio goes by a file's name, and failing that by its content.
func IsAudio(path string) bool {
	if audio.HasExtension(path) {
		return true
	}
	decoder, err := audio.Open(path)
	if err == nil {
		decoder.Close()
	}
	return err == nil
}

func isVideo(name string) bool {
	return infile.HasExtension(name, ".mkv", ".mov", ".avi", ".m4v", ".mpg", ".mpeg", ".mts", ".wmv")
}

// IsXML reports whether a file is named as XML.
func IsXML(file string) bool { return infile.HasExtension(file, ".xml") }

// IsTierFile reports whether a file is in a format of tiers that a run writes too.
func IsTierFile(file string) bool { return infile.HasExtension(file, ".TextGrid", ".eaf") }

// IsTranscript reports whether a file is in CHAT, CoNLL-U or NITE XML.
func IsTranscript(path string) bool { return transcriptFormat(path) != "" }

// transcriptFormat returns [filekind.CHAT], [filekind.CoNLLU], [filekind.NITE], or "" for any other file.
func transcriptFormat(path string) string {
	switch {
	case infile.HasExtension(path, ".cha"):
		return filekind.CHAT
	case infile.HasExtension(path, ".conllu"):
		return filekind.CoNLLU
	case !infile.HasExtension(path, ".txt", ".xml", ".conll", ".cex"):
		return ""
	}
	format := filekind.Of(infile.Glance(path))
	if format == filekind.CHAT || format == filekind.CoNLLU || format == filekind.NITE {
		return format
	}
	return ""
}

// niteLayers are the layers of NITE XML that are paired with a recording automatically.
var niteLayers = strings.Fields(".words .timed-units .terminals .dialog-act .dialogue-acts .moves .pos .segments")

func isNamedAsTranscript(name string) bool {
	return infile.HasExtension(name, ".cha", ".conllu") || IsXML(name) && slices.Contains(niteLayers, LevelSuffix(name))
}

// A container is a kind of input that stands for other files.
type container struct {
	is   func(path string, info fs.FileInfo) bool
	list func(o Options, path string) ([]Entry, error)
}

// containers are tried in order.
var containers = append([]container{
	{isKaldi, listKaldi},
	{isFolder, listFolder},
	{isList, listPaths},
}, collections...)

// collections are the containers whose recordings are listed as they are read. A folder may hold them.
var collections = []container{
	{isTar, collection(true, readTar)},
	{isParquet, collection(true, readParquet)},
	{isManifest, collection(false, readManifest)},
}

// containerOf returns the kind of container that an input is, or nil for a single file.
func containerOf(path string, info fs.FileInfo, from Level) *container {
	if !info.IsDir() && from == Annotation {
		return nil // a file to be converted is never taken for a list
	}
	if info.Mode().IsRegular() && IsTranscript(path) {
		return nil // though its lines may name recordings, as those of a list do
	}
	for i := range containers {
		if containers[i].is(path, info) {
			return &containers[i]
		}
	}
	return nil
}

func isKaldi(path string, info fs.FileInfo) bool {
	if info.IsDir() {
		return infile.Exists(filepath.Join(path, kaldiAudio))
	}
	return infile.HasExtension(path, ".scp")
}

func isFolder(_ string, info fs.FileInfo) bool { return info.IsDir() }

func isMATEFolder(folder string) bool { return infile.Exists(filepath.Join(folder, "reso.xml")) }

// holdsLevels reports whether a folder has MATE levels, with or without a list of them.
func holdsLevels(folder string) bool {
	contents, _ := os.ReadDir(folder)
	return slices.ContainsFunc(contents, func(item os.DirEntry) bool { return isMATELevel(item.Name()) })
}

// isList tells a list of paths from an f0 table, which may be named alike.
func isList(path string, _ fs.FileInfo) bool {
	switch _, extension := splitExtension(filepath.Base(path)); extension {
	case ".list", ".lst", ".flist":
		return true
	case ".txt", ".csv", ".tsv", ".cleaned", "":
		return NamedLevel(path) == "" && mentionsFiles(path)
	}
	return false
}

// mentionsFiles reports whether most of the first lines of a text name an input.
func mentionsFiles(path string) bool {
	text, _ := textfile.Decode(infile.Glance(path))
	mentions, numbers := 0, 0
	for line := range strings.Lines(text) {
		cells := strings.FieldsFunc(line, func(c rune) bool { return strings.ContainsRune(",;|\t\n\"", c) })
		if id, _, isBarred := strings.Cut(line, "|"); isBarred && mentions == 0 && infile.Exists(locateID(id, filepath.Dir(path))) {
			return true
		}
		for _, cell := range cells {
			cell = strings.TrimSpace(cell)
			if audio.HasExtension(cell) || NamedLevel(cell) != "" || strings.HasSuffix(cell, ".TextGrid") {
				mentions++
			}
		}
		if len(cells) > 0 && strings.Trim(line, "0123456789.,;-+eE \t\n") == "" {
			numbers++
		}
	}
	return mentions > numbers
}

func isTar(path string, _ fs.FileInfo) bool {
	return infile.HasExtension(path, ".tar", ".tgz") || strings.HasSuffix(strings.ToLower(path), ".tar.gz")
}

func isParquet(path string, _ fs.FileInfo) bool { return infile.HasExtension(path, ".parquet") }

// isManifest goes by content for a .json, which NeMo's lines are called too.
func isManifest(path string, info fs.FileInfo) bool {
	plain := strings.TrimSuffix(strings.ToLower(path), ".gz")
	if !info.Mode().IsRegular() || !infile.HasExtension(plain, ".json", ".jsonl") {
		return false
	}
	found := infile.HasExtension(plain, ".jsonl")
	if !found {
		_ = eachRow(path, func(r *manifestRow, err error, _ float64) bool {
			found = err == nil && (r.file() != "" || r.isLhotse())
			return false
		})
	}
	return found
}
