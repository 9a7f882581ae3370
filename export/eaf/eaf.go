// Package eaf writes an annotation as an ELAN document (EAF 3.0), and reads the
// tiers of one.
//
// The tiers are those of package textgrid. Phones are nested in syllables,
// syllables in words, and INTSINT tones under their targets. ELAN counts whole
// milliseconds and has no points, so a point becomes a short annotation that
// starts at its time, on a tier whose type is named "point".
package eaf

import (
	"cmp"
	"io"
	"net/url"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/internal/text/xmltext"
	"github.com/prosody/prosody/internal/version"
)

// fixedDate fills a required attribute, and keeps the output the same from run to run.
const fixedDate = "1970-01-01T00:00:00Z"

// The types of tier.
const (
	intervalType   = "interval"
	pointType      = "point"
	includedType   = "included"
	associatedType = "associated"
)

// Files returns NAME.eaf. The recording, if known, is linked by its full path
// and by one relative to the file's place in an output folder.
func Files(a *prosody.Annotation, folder string) []export.File {
	name := a.Name + ".eaf"
	return []export.File{{Name: name, Write: func(out io.Writer) error {
		w := xmltext.NewWriter(out, xmltext.Declaration)
		w.Start("ANNOTATION_DOCUMENT").Attr("AUTHOR", version.Program).Attr("DATE", fixedDate)
		w.Attr("FORMAT", "3.0").Attr("VERSION", "3.0").Attr("xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance")
		w.Attr("xsi:noNamespaceSchemaLocation", "http://www.mpi.nl/tools/elan/EAFv3.0.xsd").Open()
		tiers := layOut(a)
		if err := writeHeader(w, a, filepath.Join(folder, filepath.FromSlash(name)), number(tiers)); err != nil {
			return err
		}
		writeTimeOrder(w, tiers)
		for _, t := range tiers {
			writeTier(w, t)
		}
		writeTypes(w)
		w.End()
		return w.Flush()
	}}}
}

// number gives each annotation its id, and returns how many there are.
func number(tiers []*tier) (count int) {
	for _, t := range tiers {
		for _, a := range t.annotations {
			count++
			a.id = "a" + strconv.Itoa(count)
		}
	}
	return count
}

func writeHeader(w *xmltext.Writer, a *prosody.Annotation, path string, annotations int) error {
	w.Start("HEADER").Attr("MEDIA_FILE", "").Attr("TIME_UNITS", "milliseconds").Open()
	if a.Audio != "" {
		if err := writeMedia(w, a.Audio, path); err != nil {
			return err
		}
	}
	w.Start("PROPERTY").Attr("NAME", "lastUsedAnnotationId").Text(strconv.Itoa(annotations))
	w.Start("PROPERTY").Attr("NAME", "settings").Text(a.Settings)
	w.End()
	return nil
}

func writeMedia(w *xmltext.Writer, audio, document string) error {
	audio, err := filepath.Abs(audio)
	if err != nil {
		return err
	}
	if document, err = filepath.Abs(document); err != nil {
		return err
	}
	w.Start("MEDIA_DESCRIPTOR").Attr("MEDIA_URL", "file:///"+address(strings.TrimPrefix(audio, "/")))
	if strings.EqualFold(filepath.Ext(audio), ".wav") {
		w.Attr("MIME_TYPE", "audio/x-wav")
	} else {
		w.Attr("MIME_TYPE", "audio/*")
	}
	if relative, err := filepath.Rel(filepath.Dir(document), audio); err == nil { // not across drives
		relative = address(relative)
		if !strings.HasPrefix(relative, "../") {
			relative = "./" + relative
		}
		w.Attr("RELATIVE_MEDIA_URL", relative)
	}
	w.Empty()
	return nil
}

// address escapes only what the schema forbids in a URI, so that most
// addresses can also be read as plain paths.
func address(path string) string {
	var b strings.Builder
	for _, r := range filepath.ToSlash(path) {
		if strings.ContainsRune("%#[]", r) {
			b.WriteString(url.PathEscape(string(r)))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// writeTimeOrder gives each edge of each aligned annotation a slot of its own.
func writeTimeOrder(w *xmltext.Writer, tiers []*tier) {
	var slots []*slot
	for _, t := range tiers {
		for _, a := range t.annotations {
			if t.kind != associatedType {
				slots = append(slots, &a.start, &a.end)
			}
		}
	}
	slices.SortStableFunc(slots, func(a, b *slot) int { return cmp.Compare(a.time, b.time) })
	w.Start("TIME_ORDER").Open()
	for i, s := range slots {
		s.id = "ts" + strconv.Itoa(i+1)
		w.Start("TIME_SLOT").Attr("TIME_SLOT_ID", s.id).Attr("TIME_VALUE", strconv.FormatInt(s.time, 10)).Empty()
	}
	w.End()
}

func writeTier(w *xmltext.Writer, t *tier) {
	w.Start("TIER").Attr("TIER_ID", t.name).Attr("LINGUISTIC_TYPE_REF", t.kind)
	if t.parent != nil {
		w.Attr("PARENT_REF", t.parent.name)
	}
	w.Open()
	for i, a := range t.annotations {
		w.Start("ANNOTATION").Open()
		if t.kind == associatedType {
			w.Start("REF_ANNOTATION").Attr("ANNOTATION_ID", a.id).Attr("ANNOTATION_REF", t.parent.annotations[i].id)
		} else {
			w.Start("ALIGNABLE_ANNOTATION").Attr("ANNOTATION_ID", a.id).Attr("TIME_SLOT_REF1", a.start.id).Attr("TIME_SLOT_REF2", a.end.id)
		}
		w.Open()
		w.Start("ANNOTATION_VALUE").Text(a.value)
		w.End()
		w.End()
	}
	w.End()
}

func writeTypes(w *xmltext.Writer) {
	const included, associated = "Included_In", "Symbolic_Association"
	for _, t := range [...]struct{ kind, constraint string }{
		{intervalType, ""}, {pointType, ""}, {includedType, included}, {associatedType, associated},
	} {
		w.Start("LINGUISTIC_TYPE").Attr("LINGUISTIC_TYPE_ID", t.kind).Optional("CONSTRAINTS", t.constraint)
		w.Attr("TIME_ALIGNABLE", strconv.FormatBool(t.kind != associatedType)).Attr("GRAPHIC_REFERENCES", "false").Empty()
	}
	w.Start("CONSTRAINT").Attr("STEREOTYPE", included).Attr("DESCRIPTION", "Inside the time of a parent annotation").Empty()
	w.Start("CONSTRAINT").Attr("STEREOTYPE", associated).Attr("DESCRIPTION", "One for each parent annotation").Empty()
}
