package sink

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"regexp"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/export/kaldi"
	"github.com/prosody/prosody/export/parquet"
	"github.com/prosody/prosody/internal/files/atomicfile"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/files/outdir"
)

// tables are the outputs that gather the stored pieces of a run.
type tables struct {
	Layout
	ctx    context.Context
	folder *outdir.Folder
	pieces outdir.PieceReader
	tag    string // what sets a shard's names apart
	rows   iter.Seq[Row]
}

// WriteTables gathers the recordings of some rows into files whose names have a tag.
func (s *Sink) WriteTables(ctx context.Context, tag string, rows iter.Seq[Row]) ([]outdir.File, error) {
	t := &tables{s.Layout, ctx, s.Folder, outdir.PieceReader{Folder: s.Folder}, tag, rows}
	defer t.pieces.Close()
	var files []export.File
	for _, f := range formats {
		if f.gather != nil && s.Writes(f.name) {
			files = append(files, f.gather(t)...)
		}
	}
	if s.Tables {
		files = append(files, t.labelTables()...)
	}
	return s.writeShared(files)
}

// each calls use with every recording's piece of a kind.
func (t *tables) each(kind string, use func(r Row, piece io.Reader, size int64) error) error {
	for r := range t.rows {
		err := t.pieces.Read(r.Files, kind, func(piece io.Reader, size int64) error { return use(r, piece, size) })
		if err != nil {
			return fmt.Errorf("%s: %w", r.Name, err)
		}
		if t.ctx.Err() != nil {
			return context.Cause(t.ctx)
		}
	}
	return nil
}

func (t *tables) parquet() []export.File {
	return []export.File{{Name: "f0" + t.tag + ".parquet", Write: func(w io.Writer) error {
		return t.fill(parquet.NewWriter(w, t.Features))
	}}}
}

func (t *tables) ark() []export.File {
	script := filepath.Join(t.folder.Staging, "script") // which is too long to hold
	ark, scp := "f0"+t.tag+".ark", "f0"+t.tag+".scp"
	return []export.File{
		{Name: ark, Write: func(w io.Writer) error {
			os.Remove(t.folder.Path(scp)) // its offsets would not fit the new archive
			return atomicfile.Write(script, func(lines io.Writer) error {
				return t.fill(kaldi.NewWriter(w, lines, infile.Absolute(t.folder.Path(ark)), t.Features))
			})
		}},
		{Name: scp, Write: infile.Copy(script)},
	}
}

// A tableWriter gathers the f0 of many recordings.
type tableWriter interface {
	Write(*prosody.Annotation) error
	Close() error
}

func (t *tables) fill(table tableWriter) error {
	err := t.each(trackPiece, func(r Row, piece io.Reader, size int64) error {
		a, err := parseStoredTrack(piece, size)
		if err != nil {
			return err
		}
		a.Name, a.Speaker = r.Name, r.Speaker
		return table.Write(a)
	})
	if err != nil {
		return err
	}
	return table.Close()
}

var shardFile = regexp.MustCompile(`^(summary|status|f0)\.\d+-of-\d+(\.\w+)$`)

// RemoveShardFiles deletes the summaries and tables that the whole run's have replaced.
func (s *Sink) RemoveShardFiles() error {
	replaced := map[[2]string]bool{{"summary", ".csv"}: true, {"status", ".csv"}: true}
	for _, f := range formats {
		for _, suffix := range f.suffixes {
			replaced[[2]string{"f0", suffix}] = s.Writes(f.name)
		}
	}
	contents, err := os.ReadDir(s.Output)
	for _, item := range contents {
		if parts := shardFile.FindStringSubmatch(item.Name()); parts != nil && replaced[[2]string(parts[1:])] {
			err = errors.Join(err, os.Remove(s.Folder.Path(item.Name())))
		}
	}
	if s.Tables {
		parts, _ := fs.Glob(os.DirFS(s.Output), "tables/*.[0-9]*-of-[0-9]*.*")
		for _, part := range parts {
			err = errors.Join(err, os.Remove(s.Folder.Path(part)))
		}
	}
	return err
}
