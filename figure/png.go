package figure

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"io"
	"math"
	"slices"

	"git.sr.ht/~sbinet/gg"
	"golang.org/x/image/draw"

	"github.com/prosody/prosody/internal/drawing"
)

const maxPixels = 150e6

type pngCanvas struct {
	*gg.Context
	typeface *typeface
	pixels   *image.RGBA
	scale    float64 // pixels per point
}

func writePNG(w io.Writer, l *layout, o Options) error {
	scale := float64(o.DPI) / pointsPerInch
	width, height := math.Round(l.Width*scale), math.Round(l.Height*scale)
	if width*height > maxPixels {
		return fmt.Errorf("%.0f by %.0f pixels are too many for a PNG; use %d dpi or less, or write SVG or PDF",
			width, height, int(float64(o.DPI)*math.Sqrt(maxPixels/(width*height))))
	}
	pixels := image.NewRGBA(image.Rect(0, 0, int(width), int(height)))
	c := pngCanvas{gg.NewContextForRGBA(pixels), l.typeface, pixels, scale}
	c.SetColor(white)
	c.Clear()
	c.Scale(scale, scale)
	l.Paint(c)
	_, err := w.Write(withResolution(drawing.EncodePNG(pixels), o.DPI))
	return err
}

func (c pngCanvas) PaintPath(p drawing.Path) {
	for _, line := range p.Lines {
		c.NewSubPath()
		for _, point := range line {
			c.LineTo(point.X, point.Y)
		}
	}
	c.SetColor(p.Ink)
	if p.Width == 0 {
		c.Fill()
		return
	}
	// The context scales points, but not pens.
	c.SetLineWidth(p.Width * c.scale)
	c.SetDash()
	if p.Dash != nil {
		c.SetDash(p.Dash[0]*c.scale, p.Dash[1]*c.scale)
	}
	c.Stroke()
}

func (c pngCanvas) PaintDots(d drawing.Dots) {
	for _, centre := range d.Centres {
		c.DrawCircle(centre.X, centre.Y, d.Radius)
	}
	c.SetColor(d.Ink)
	c.Fill()
}

func (c pngCanvas) PaintText(t drawing.Text) {
	c.Push()
	defer c.Pop()
	if t.Upward {
		c.RotateAbout(-math.Pi/2, t.Anchor.X, t.Anchor.Y)
	}
	at := c.typeface.origin(t)
	for _, r := range t.Content {
		c.typeface.trace(c.Context, r, at, t.Size)
		at.X += t.Size * c.typeface.glyph(r).advance
	}
	c.SetColor(t.Ink)
	c.Fill()
}

func (c pngCanvas) PaintPicture(p drawing.Picture) {
	pixel := func(points float64) int { return int(math.Round(points * c.scale)) }
	target := image.Rect(pixel(p.Left), pixel(p.Top), pixel(p.Right), pixel(p.Bottom))
	draw.BiLinear.Scale(c.pixels, target, p.Image, p.Image.Bounds(), draw.Src, nil)
}

// withResolution adds a pHYs chunk after the header, so that a word processor
// shows the figure at its intended size.
func withResolution(file []byte, dpi int) []byte {
	const (
		headerEnd   = 33 // signature and IHDR
		unitIsMetre = 1
	)
	perMetre := binary.BigEndian.AppendUint32(nil, uint32(math.Round(float64(dpi)*1000/mmPerInch)))
	body := slices.Concat([]byte("pHYs"), perMetre, perMetre, []byte{unitIsMetre})
	chunk := append(binary.BigEndian.AppendUint32(nil, uint32(len(body)-len("pHYs"))), body...)
	return slices.Insert(file, headerEnd, binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(body))...)
}
