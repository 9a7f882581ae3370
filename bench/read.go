package bench

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/text/textfile"
)

// listFiles returns the slash-separated paths under dir, but for hidden ones.
func listFiles(dir string) (files []string, err error) {
	if info, err := os.Stat(dir); err != nil || !info.IsDir() {
		return nil, fmt.Errorf("%s: no such folder; give the folder that holds the recordings", dir)
	}
	err = fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return inFile(filepath.Join(dir, path), err)
		case path != "." && strings.HasPrefix(entry.Name(), "."):
			if entry.IsDir() {
				return fs.SkipDir
			}
		case !entry.IsDir():
			files = append(files, path)
		}
		return nil
	})
	return files, err
}

func readReference(path string, parse referenceParser, duration float64) (reference, error) {
	if info, err := os.Stat(path); err == nil && info.Size() > textfile.MaxSize {
		return reference{}, fmt.Errorf("%s: a reference of %d bytes is past the limit of %d; split the recording", path, info.Size(), textfile.MaxSize)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return reference{}, inFile(path, err)
	}
	ref, err := parse(data, duration)
	if err == nil {
		err = ref.check(duration)
	}
	return ref, inFile(path, err)
}

// FDA's and Keele's recordings are bare 16-bit samples at one rate.
const bareRate = 20000 // Hz

var bareByteOrder = map[string]binary.ByteOrder{".sig": binary.BigEndian, ".pes": binary.LittleEndian}

func readSound(path string) (sound, error) {
	if order := bareByteOrder[strings.ToLower(filepath.Ext(path))]; order != nil {
		data, err := os.ReadFile(path)
		samples := make([]float32, len(data)/2)
		for i := range samples {
			samples[i] = float32(int16(order.Uint16(data[2*i:]))) / fullScale
		}
		return sound{samples: samples, rate: bareRate}, inFile(path, err)
	}
	decoder, err := audio.Open(path)
	if err != nil {
		return sound{}, inFile(path, err)
	}
	defer decoder.Close()
	stream, err := decoder.Channel(audio.Auto)
	if err != nil {
		return sound{}, inFile(path, err)
	}
	samples, err := audio.ReadAll(stream)
	s := sound{samples: samples, rate: stream.Rate()}
	if warnings := decoder.Warnings(); len(warnings) > 0 {
		s.damage = fmt.Errorf("%s: %s", path, strings.Join(warnings, "; "))
	}
	return s, inFile(path, err)
}

// inFile starts an error with the path of its file, once. It keeps nil as nil.
func inFile(path string, err error) error {
	if err == nil || strings.HasPrefix(err.Error(), path+": ") {
		return err
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return fmt.Errorf("%s: %w", path, err)
}
