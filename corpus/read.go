package corpus

import (
	"io"
	"os"

	"github.com/prosody/prosody/internal/text/table"
	"github.com/prosody/prosody/internal/text/textfile"
)

const glanceSize = 4096 // bytes

// glance returns the start of a file, or nothing for a pipe, which a look would use up.
func glance(path string) []byte {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	head, _ := parseFile(path, func(r io.Reader) ([]byte, error) { return io.ReadAll(io.LimitReader(r, glanceSize)) })
	return head
}

// parseFile opens a file for a function that reads it.
func parseFile[T any](path string, parse func(io.Reader) (T, error)) (parsed T, err error) {
	if path == standardInput {
		return parse(os.Stdin)
	}
	file, err := os.Open(path)
	if err != nil {
		return parsed, unreadable(err)
	}
	defer file.Close()
	return parse(file)
}

// parseText is like parseFile for a parser that holds all it reads, and so
// should not start on a file that it will refuse.
func parseText[T any](path string, parse func(io.Reader) (T, error)) (parsed T, err error) {
	if info, err := os.Stat(path); err == nil && info.Size() > textfile.MaxSize {
		return parsed, textfile.ErrTooLarge
	}
	return parseFile(path, parse)
}

// readRows calls use for each row of the table in a file.
func readRows(path string, columns []table.Column, use func(row *table.Rows)) error {
	rows, err := parseText(path, func(r io.Reader) (*table.Rows, error) { return table.Read(r, columns...) })
	if err != nil {
		return err
	}
	for rows.Next() {
		use(rows)
	}
	return rows.Err()
}
