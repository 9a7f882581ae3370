package catalog

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"path/filepath"

	"github.com/parquet-go/parquet-go"

	"github.com/prosody/prosody/internal/pairing"
)

// The columns of a Hugging Face data set that are read.
const (
	soundBytes = iota
	soundPath
	rowID
	rowSpeaker
	parquetColumns
)

// parquetPlaces returns the index of each column that is read, or -1. The sound is a struct of bytes and path.
func parquetPlaces(schema *parquet.Schema) (places [parquetColumns]int) {
	sounds := []string{"audio"}
	for _, column := range schema.Columns() {
		if len(column) == 2 && column[1] == "bytes" {
			sounds = append(sounds, column[0])
		}
	}
	find := func(names []string, within ...string) (parquet.LeafColumn, string) {
		for _, name := range names {
			if leaf, found := schema.Lookup(append([]string{name}, within...)...); found && leaf.MaxRepetitionLevel == 0 && leaf.Node.Leaf() {
				return leaf, name
			}
		}
		return parquet.LeafColumn{ColumnIndex: -1}, ""
	}
	data, sound := find(sounds, "bytes")
	file, _ := find([]string{sound}, "path")
	id, _ := find([]string{"id", "utt_id", "utterance_id", "audio_id", "key", "__key__"})
	speaker, _ := find(speakerColumns[1].Names)
	if id.Node != nil && id.Node.Type().Kind() != parquet.ByteArray && file.Node != nil {
		id.ColumnIndex = -1 // a number may be that of the sentence, as in FLEURS
	}
	return [...]int{data.ColumnIndex, file.ColumnIndex, id.ColumnIndex, speaker.ColumnIndex}
}

// readParquet lists the rows of a table with a column of sound files.
func readParquet(Options) reader {
	return func(path string, yield func(Entry, float64) bool) error {
		s, err := openStream(path)
		if err != nil {
			return err
		}
		defer s.file.Close()
		table, err := openParquet(s)
		if err != nil {
			return fmt.Errorf("not a readable Parquet table (%w); copy it again", err)
		}
		places := parquetPlaces(table.Schema())
		if places[soundBytes] < 0 {
			return errors.New("it has no column of audio; give a table whose audio column holds bytes and path, as Hugging Face's do")
		}
		first := int64(0)
		for _, group := range table.RowGroups() {
			var cells [parquetColumns]column
			for i, place := range places {
				if place >= 0 {
					cells[i].pages = group.ColumnChunks()[place].Pages()
				}
			}
			wanted := true
			for row := first; row < first+group.NumRows() && wanted; row++ {
				e := rowEntry(&cells, path, row)
				wanted = yield(e, float64(row)/float64(table.NumRows()))
				if failure := cells[soundBytes].err; failure != nil && row-first > batchEntries {
					break // the count of rows is probably damaged too
				}
			}
			for i := range cells {
				cells[i].close()
			}
			first += group.NumRows()
			if !wanted {
				break
			}
		}
		return nil
	}
}

func openParquet(s *stream) (table *parquet.File, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	return parquet.OpenFile(s.file, s.size, parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
}

// rowEntry names a row by its id, or else by its sound's path, or else by its number.
func rowEntry(cells *[parquetColumns]column, table string, row int64) Entry {
	data := cells[soundBytes].next()
	file := cells[soundPath].next()
	id := cells[rowID].next()
	e := Entry{Name: id, Speaker: cells[rowSpeaker].next()}
	if file != "" {
		e.Name = cmp.Or(id, path.Base(pairing.Plain(file)))
	}
	e.Name = cmp.Or(e.Name, fmt.Sprintf("%s/%d", Stem(table), row))
	e.Member = Member{Name: e.Name, Offset: row, Size: int64(len(data)), Data: data}
	switch err := cmp.Or(cells[soundBytes].err, cells[soundPath].err, cells[rowID].err, cells[rowSpeaker].err); {
	case err != nil:
		e.Fault = fmt.Errorf("its part of the table is damaged (%w); copy the file again", err)
	case data == "" && file != "":
		e.Member = Member{}
		e.Path = locate(file, filepath.Dir(table))
	case data == "":
		e.Fault = errors.New("the row has no sound; leave it out")
	}
	return e
}

// A column reads the cells of one row group as text. Without pages, and after an error, they are all empty.
type column struct {
	pages  parquet.Pages
	page   parquet.Page
	values parquet.ValueReader
	err    error
}

func (c *column) next() string {
	defer func() {
		if cause := recover(); cause != nil {
			c.err = fmt.Errorf("%v", cause)
		}
	}()
	for c.pages != nil && c.err == nil {
		var cell [1]parquet.Value
		if c.values != nil {
			if n, _ := c.values.ReadValues(cell[:]); n > 0 {
				if cell[0].IsNull() {
					return ""
				}
				return cell[0].String()
			}
			parquet.Release(c.page)
		}
		c.page, c.err = c.pages.ReadPage()
		if c.err == nil {
			c.values = c.page.Values()
		}
	}
	return ""
}

func (c *column) close() {
	if c.pages != nil {
		c.pages.Close()
	}
}
