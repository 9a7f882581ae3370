package query

import (
	"context"
	"fmt"
	"io"
	"net/url"
	"path/filepath"
	"strings"

	"github.com/prosody/prosody/export/mate/internal/dtd"
	"github.com/prosody/prosody/export/mate/standoff"
	"github.com/prosody/prosody/internal/text/xmltext"
	"github.com/prosody/prosody/internal/version"
)

type xldctWriter struct {
	out              *xmltext.Writer
	query            *Query
	folder           string
	ties, references int
}

// XLDCT returns a writer of a cross-level document with an xlnt for each match.
// Its links are relative to the folder in which it is to be kept. It carries
// its DTD inside, so that it is valid anywhere.
func (q *Query) XLDCT(out io.Writer, folder string) Writer {
	w := xmltext.NewWriter(out, xmltext.Declaration+dtd.Inline("xldct", dtd.CrossLevel))
	w.Start("xldct").Attr("id", "xldct_001").Attr("who", version.Program).Attr("crea", q.source)
	w.Attr("cert", "1").Attr("stat", "done").Attr("refnstab", "yes").Attr("reftstab", "yes").Open()
	return &xldctWriter{out: w, query: q, folder: folder}
}

func (w *xldctWriter) Write(ctx context.Context, r *Result) error {
	files := map[*standoff.Document]string{}
	return r.each(ctx, func(m binding) error {
		w.ties++
		w.out.Start("xlnt").Attr("id", fmt.Sprintf("xlnt_%03d", w.ties)).Open()
		for i, v := range w.query.variables {
			if v.negated {
				continue
			}
			n := m[i]
			if !n.IsLinkable() {
				return n.Errorf("<%s> matches but has no id of its own for a link to point at; give it one, or write CSV", n.Name)
			}
			if files[n.Document] == "" {
				files[n.Document] = w.address(n.Document.Path)
			}
			w.references++
			w.out.Start("xlr").Attr("id", fmt.Sprintf("xlr_%03d", w.references))
			w.out.Attr("href", files[n.Document]+"#id("+n.Attr("id")+")")
			w.out.Attr("elmname", n.Name).Attr("refvar", v.name).Attr("props", v.element+" "+v.name).Empty()
		}
		w.out.End()
		return w.out.Err()
	})
}

// address returns the file part of a link to a document.
func (w *xldctWriter) address(path string) string {
	path, _ = filepath.Abs(path) // cannot fail, since the file has been read
	folder, _ := filepath.Abs(w.folder)
	if relative, err := filepath.Rel(folder, path); err == nil {
		path = strings.ReplaceAll((&url.URL{Path: filepath.ToSlash(relative)}).EscapedPath(), ":", "%3A")
	}
	return filepath.ToSlash(path)
}

func (w *xldctWriter) Close() error {
	w.out.End()
	return w.out.Flush()
}
