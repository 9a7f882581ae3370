package outdir

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"math/rand/v2"
	"os"
	"path"
	"strconv"
	"strings"
	"sync"
)

// Pieces are small results that are kept only to be gathered into a table. A run
// appends them to one file, its pack, so that a million need not be a million files.
const packFolder = StateFolder + "/tracks"

type pack struct {
	mutex sync.Mutex
	name  string
	file  *os.File // or nil
	out   *bufio.Writer
	size  int64 // bytes
}

// Store adds a piece of some kind to this run's pack.
func (f *Folder) Store(kind string, write func(io.Writer) error) (piece File, err error) {
	p := &f.pack
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.file == nil {
		if err := f.createPack(); err != nil {
			return piece, err
		}
	}
	m := checksumWriter{p.out, File{Name: fmt.Sprintf("%s#%d#%s", p.name, p.size, kind)}}
	writeErr := write(&m)
	// A failed piece is flushed and counted too, so that later offsets stay right.
	flushErr := p.out.Flush()
	p.size += m.Size
	if writeErr != nil {
		return m.File, writeErr
	}
	return m.File, flushErr
}

// createPack starts a new pack. The caller holds its mutex.
func (f *Folder) createPack() error {
	p := &f.pack
	p.name = packFolder + "/" + strconv.FormatUint(rand.Uint64(), 36)
	p.size = 0
	if err := os.MkdirAll(f.Path(packFolder), 0o777); err != nil {
		return err
	}
	file, err := os.Create(f.Path(p.name))
	if err != nil {
		return err
	}
	p.file = file
	p.out = bufio.NewWriterSize(file, 64<<10)
	return nil
}

// Close ends the pack, if there is one.
func (f *Folder) Close() error {
	if f.pack.file == nil {
		return nil
	}
	defer func() { f.pack.file = nil }()
	return f.pack.file.Close()
}

// cutPiece takes a piece's name apart. The pack is "" for any other file.
func cutPiece(name string) (pack string, offset int64, kind string) {
	if !strings.HasPrefix(name, packFolder+"/") || strings.Count(name, "#") != 2 {
		return "", 0, ""
	}
	pack, rest, _ := strings.Cut(name, "#")
	number, kind, _ := strings.Cut(rest, "#")
	offset, _ = strconv.ParseInt(number, 10, 64)
	return packFolder + "/" + path.Base(pack), offset, kind
}

func (f *Folder) packSize(name string) int64 {
	size, known := f.sizes.Load(name)
	if !known {
		size = int64(0)
		if info, err := os.Stat(f.Path(name)); err == nil {
			size = info.Size()
		}
		f.sizes.Store(name, size)
	}
	return size.(int64)
}

// A PieceReader reads pieces back, and keeps the last few packs open.
type PieceReader struct {
	Folder *Folder
	open   map[string]*os.File
}

// ErrDamagedPiece is the error for a piece that is not as it was stored.
var ErrDamagedPiece = errors.New("its stored result is damaged; run again with option `force`")

// Read calls use with the piece of a kind among some files, if there is one.
func (r *PieceReader) Read(files []File, kind string, use func(piece io.Reader, size int64) error) (err error) {
	const mostOpen = 200
	for _, file := range files {
		pack, offset, own := cutPiece(file.Name)
		if own != kind {
			continue
		}
		if r.open[pack] == nil {
			if r.open == nil || len(r.open) == mostOpen {
				r.Close()
			}
			r.open[pack], err = os.Open(r.Folder.Path(pack))
			if err != nil {
				return ErrDamagedPiece
			}
		}
		m := checksumWriter{io.Discard, File{Name: file.Name}}
		piece := io.TeeReader(io.NewSectionReader(r.open[pack], offset, file.Size), &m)
		err = use(bufio.NewReaderSize(piece, int(min(file.Size, 64<<10))), file.Size)
		if err != nil {
			return err
		}
		if m.File != file {
			return ErrDamagedPiece
		}
	}
	return nil
}

// Close closes the packs.
func (r *PieceReader) Close() {
	for _, file := range r.open {
		file.Close()
	}
	r.open = map[string]*os.File{}
}

// SweepPacks removes the packs that hold none of some files.
func (f *Folder) SweepPacks(files iter.Seq[File]) {
	contents, _ := os.ReadDir(f.Path(packFolder))
	if len(contents) == 0 {
		return
	}
	needed := map[string]bool{}
	for file := range files {
		pack, _, _ := cutPiece(file.Name)
		if below, stored := strings.CutPrefix(cmp.Or(pack, file.Name), packFolder+"/"); stored {
			top, _, _ := strings.Cut(below, "/") // version 0.1.0 kept a file for each recording
			needed[top] = true
		}
	}
	for _, item := range contents {
		if !needed[item.Name()] {
			os.RemoveAll(f.Path(packFolder + "/" + item.Name()))
		}
	}
}
