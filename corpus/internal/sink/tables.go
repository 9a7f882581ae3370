package sink

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"regexp"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/export/kaldi"
	"github.com/prosody/prosody/export/parquet"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/files/outdir"
)

// tables are the outputs that gather the stored tracks of a run.
type tables struct {
	ctx      context.Context
	folder   *outdir.Folder
	features export.Features
	stem     string
	rows     iter.Seq[Row]
}

// WriteTables gathers the recordings of some rows into files named after a stem.
func (s *Sink) WriteTables(ctx context.Context, stem string, rows iter.Seq[Row]) ([]outdir.File, error) {
	t := &tables{ctx, s.Folder, s.Features, stem, rows}
	var files []export.File
	for _, f := range formats {
		if f.gather != nil && s.Writes(f.name) {
			files = append(files, f.gather(t)...)
		}
	}
	return s.writeShared(files)
}

func (t *tables) parquet() []export.File {
	return []export.File{{Name: t.stem + ".parquet", Write: func(w io.Writer) error {
		return t.fill(parquet.NewWriter(w, t.features))
	}}}
}

func (t *tables) ark() []export.File {
	var script bytes.Buffer
	ark, scp := t.stem+".ark", t.stem+".scp"
	return []export.File{
		{Name: ark, Write: func(w io.Writer) error {
			os.Remove(t.folder.Path(scp)) // its offsets would not fit the new archive
			return t.fill(kaldi.NewWriter(w, &script, infile.Absolute(t.folder.Path(ark)), t.features))
		}},
		{Name: scp, Write: func(w io.Writer) error {
			_, err := script.WriteTo(w)
			return err
		}},
	}
}

// A tableWriter gathers the f0 of many recordings.
type tableWriter interface {
	Write(*prosody.Annotation) error
	Close() error
}

func (t *tables) fill(table tableWriter) error {
	for r := range t.rows {
		a, err := readStoredTrack(t.folder.Path(storedName(r.Name)))
		if err == nil {
			a.Name, a.Speaker = r.Name, r.Speaker
			err = table.Write(a)
		}
		if err != nil {
			err = fmt.Errorf("%s: %w", r.Name, err)
		}
		if err = cmp.Or(err, context.Cause(t.ctx)); err != nil {
			return err
		}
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
	return err
}
