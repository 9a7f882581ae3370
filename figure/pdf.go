package figure

import (
	"bytes"
	"image/color"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"

	"github.com/prosody/prosody/internal/drawing"
	"github.com/prosody/prosody/internal/version"
)

// pdfCanvas embeds the built-in font, so that text can be searched and copied,
// and draws characters from other fonts as outlines.
type pdfCanvas struct {
	*fpdf.Fpdf
	typeface *typeface
	pictures int
}

func writePDF(w io.Writer, l *layout, _ Options) error {
	size := fpdf.SizeType{Wd: l.Width, Ht: l.Height}
	c := &pdfCanvas{Fpdf: fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: size}), typeface: l.typeface}
	// The same figure must give the same bytes.
	c.SetCatalogSort(true)
	c.SetCreationDate(time.Unix(0, 0).UTC())
	c.SetModificationDate(time.Unix(0, 0).UTC())
	c.SetProducer(version.Program, false)
	// The library writes into the font as it takes a subset.
	c.AddUTF8FontFromBytes("LiberationSans", "", slices.Clone(liberationsansregular.TTF))
	c.SetAutoPageBreak(false, 0)
	c.AddPage()
	c.SetFont("LiberationSans", "", labelSize)
	c.SetLineCapStyle("round")
	c.SetLineJoinStyle("round")
	l.Paint(c)
	return c.Output(w)
}

func (c *pdfCanvas) setInk(ink color.RGBA) {
	r := int(ink.R)
	g := int(ink.G)
	b := int(ink.B)
	c.SetDrawColor(r, g, b)
	c.SetFillColor(r, g, b)
	c.SetTextColor(r, g, b)
}

func (c *pdfCanvas) PaintPath(p drawing.Path) {
	if len(p.Lines) == 0 {
		return
	}
	c.setInk(p.Ink)
	style := "F"
	if p.Width > 0 {
		style = "D"
		c.SetLineWidth(p.Width)
		c.SetDashPattern(p.Dash, 0)
	}
	for _, line := range p.Lines {
		c.MoveTo(line[0].X, line[0].Y)
		for _, point := range line[1:] {
			c.LineTo(point.X, point.Y)
		}
	}
	c.DrawPath(style)
}

func (c *pdfCanvas) PaintDots(d drawing.Dots) {
	c.setInk(d.Ink)
	for _, centre := range d.Centres {
		c.Circle(centre.X, centre.Y, d.Radius, "F")
	}
}

func (c *pdfCanvas) PaintText(t drawing.Text) {
	c.setInk(t.Ink)
	c.SetFontSize(t.Size)
	if t.Upward {
		c.TransformBegin()
		defer c.TransformEnd()
		c.TransformRotate(90, t.Anchor.X, t.Anchor.Y)
	}
	at := c.typeface.origin(t)
	if !strings.ContainsFunc(t.Content, func(r rune) bool { return !c.typeface.isBuiltIn(r) }) {
		c.Text(at.X, at.Y, t.Content)
		return
	}
	for _, r := range t.Content {
		if c.typeface.trace(pdfTracer{c.Fpdf}, r, at, t.Size) {
			c.DrawPath("F")
		}
		at.X += t.Size * c.typeface.glyph(r).advance
	}
}

func (c *pdfCanvas) PaintPicture(p drawing.Picture) {
	c.pictures++
	name := strconv.Itoa(c.pictures)
	options := fpdf.ImageOptions{ImageType: "png"}
	c.RegisterImageOptionsReader(name, options, bytes.NewReader(drawing.EncodePNG(p.Image)))
	c.ImageOptions(name, p.Left, p.Top, p.Width(), p.Height(), false, options, 0, "")
}

type pdfTracer struct{ *fpdf.Fpdf }

// QuadraticTo draws the cubic curve of the same shape, as PDF has no quadratic one.
func (t pdfTracer) QuadraticTo(cx, cy, x, y float64) {
	x0, y0 := t.GetXY()
	t.CubicTo((x0+2*cx)/3, (y0+2*cy)/3, (x+2*cx)/3, (y+2*cy)/3, x, y)
}

func (t pdfTracer) CubicTo(cx0, cy0, cx1, cy1, x, y float64) {
	t.CurveBezierCubicTo(cx0, cy0, cx1, cy1, x, y)
}
