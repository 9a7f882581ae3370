package figure

import (
	"errors"
	"fmt"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"

	"github.com/prosody/prosody/internal/drawing"
)

// em is the size at which glyphs are measured and traced.
const em = fixed.Int26_6(1 << 11)

// builtIn is Liberation Sans, whose widths are those of Arial and Helvetica.
var builtIn = sync.OnceValues(func() (*sfnt.Font, error) { return sfnt.Parse(liberationsansregular.TTF) })

// A typeface finds each character in the first font that has it: the built-in
// one, the user's, then the system's.
type typeface struct {
	fonts   []*sfnt.Font
	glyphs  map[rune]glyph
	missing []rune
	buffer  sfnt.Buffer
}

type glyph struct {
	font    *sfnt.Font
	index   sfnt.GlyphIndex // 0 is the box that stands for a missing character
	advance float64         // ems
}

func newTypeface(fallback []byte) (*typeface, error) {
	first, err := builtIn()
	if err != nil {
		return nil, err
	}
	t := &typeface{fonts: []*sfnt.Font{first}, glyphs: map[rune]glyph{}}
	if fallback != nil {
		second, err := parseFont(fallback)
		if err != nil {
			return nil, errors.New("the font cannot be read; give a TrueType or OpenType file")
		}
		t.fonts = append(t.fonts, second)
	}
	return t, nil
}

// parseFont reads a font, or the first of a collection.
func parseFont(file []byte) (*sfnt.Font, error) {
	collection, err := sfnt.ParseCollection(file)
	if err != nil {
		return nil, err
	}
	return collection.Font(0)
}

func (t *typeface) glyph(r rune) glyph {
	g, known := t.glyphs[r]
	if known {
		return g
	}
	g, known = t.find(r, t.fonts)
	if !known {
		g, known = t.find(r, systemFonts())
	}
	if !known {
		g = glyph{font: t.fonts[0], advance: 1} // as wide as a viewer's font may make it
		t.missing = append(t.missing, r)
	}
	t.glyphs[r] = g
	return g
}

func (t *typeface) find(r rune, fonts []*sfnt.Font) (glyph, bool) {
	for _, f := range fonts {
		index, err := f.GlyphIndex(&t.buffer, r)
		if err != nil || index == 0 {
			continue
		}
		if advance, err := f.GlyphAdvance(&t.buffer, index, em, font.HintingNone); err == nil {
			return glyph{f, index, float64(advance) / float64(em)}, true
		}
	}
	return glyph{}, false
}

// shapedScripts join or reorder their letters, which a typeface does not do.
var shapedScripts = []*unicode.RangeTable{
	unicode.Arabic, unicode.Hebrew, unicode.Syriac, unicode.Thaana, unicode.Devanagari, unicode.Bengali,
	unicode.Gurmukhi, unicode.Gujarati, unicode.Oriya, unicode.Tamil, unicode.Telugu, unicode.Kannada,
	unicode.Malayalam, unicode.Sinhala, unicode.Tibetan, unicode.Myanmar, unicode.Khmer,
}

// warnings tells of the characters so far that cannot be set properly.
func (t *typeface) warnings() (warnings []string) {
	const examples = 8
	if len(t.missing) > 0 {
		warnings = append(warnings, fmt.Sprintf("no font has %q; name a font file that does, or write SVG", string(t.missing[:min(len(t.missing), examples)])))
	}
	for r := range t.glyphs {
		if unicode.In(r, shapedScripts...) {
			return append(warnings, "letters that join or run from right to left are set one by one; write SVG to have them shaped")
		}
	}
	return warnings
}

func (t *typeface) isBuiltIn(r rune) bool {
	g := t.glyph(r)
	return g.font == t.fonts[0] && g.index != 0
}

// width returns the length of a text in points.
func (t *typeface) width(content string, size float64) (width float64) {
	for _, r := range content {
		width += size * t.glyph(r).advance
	}
	return width
}

// origin returns the start of a text's baseline, before any turn about its anchor.
func (t *typeface) origin(s drawing.Text) drawing.Point {
	return drawing.Pt(s.Anchor.X-s.Align*t.width(s.Content, s.Size), s.Anchor.Y+drawing.BaselineDrop*s.Size)
}

// bounds returns the room that a text takes.
func (t *typeface) bounds(s drawing.Text) drawing.Box {
	width := t.width(s.Content, s.Size)
	before, after := s.Align*width, (1-s.Align)*width
	half := s.Size / 2
	if s.Upward {
		return drawing.Box{Left: s.Anchor.X - half, Top: s.Anchor.Y - after, Right: s.Anchor.X + half, Bottom: s.Anchor.Y + before}
	}
	return drawing.Box{Left: s.Anchor.X - before, Top: s.Anchor.Y - half, Right: s.Anchor.X + after, Bottom: s.Anchor.Y + half}
}

// shorten cuts a text that is longer than room, in points, and marks the cut.
func (t *typeface) shorten(content string, size, room float64) string {
	if t.width(content, size) <= room {
		return content
	}
	room -= t.width("…", size)
	for i, r := range content {
		room -= size * t.glyph(r).advance
		if room < 0 {
			return strings.TrimSpace(content[:i]) + "…"
		}
	}
	return content
}

// A tracer follows the outline of a glyph.
type tracer interface {
	MoveTo(x, y float64)
	LineTo(x, y float64)
	QuadraticTo(cx, cy, x, y float64)
	CubicTo(cx0, cy0, cx1, cy1, x, y float64)
}

// trace follows the outline of a character whose baseline starts at origin,
// and reports whether it has one.
func (t *typeface) trace(to tracer, r rune, origin drawing.Point, size float64) bool {
	g := t.glyph(r)
	segments, err := g.font.LoadGlyph(&t.buffer, g.index, em, nil)
	if err != nil {
		t.missing = append(t.missing, r)
	}
	for _, s := range segments {
		var p [3]drawing.Point
		for i, arg := range s.Args {
			p[i] = drawing.Pt(origin.X+size*float64(arg.X)/float64(em), origin.Y+size*float64(arg.Y)/float64(em))
		}
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			to.MoveTo(p[0].X, p[0].Y)
		case sfnt.SegmentOpLineTo:
			to.LineTo(p[0].X, p[0].Y)
		case sfnt.SegmentOpQuadTo:
			to.QuadraticTo(p[0].X, p[0].Y, p[1].X, p[1].Y)
		case sfnt.SegmentOpCubeTo:
			to.CubicTo(p[0].X, p[0].Y, p[1].X, p[1].Y, p[2].X, p[2].Y)
		}
	}
	return len(segments) > 0
}
