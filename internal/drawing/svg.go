package drawing

import (
	"bytes"
	"encoding/base64"
	"encoding/xml"
	"fmt"
	"image/color"
	"io"

	"github.com/prosody/prosody/internal/text/decimal"
)

// svgCanvas keeps text as text, so that it can be searched and edited.
type svgCanvas struct{ bytes.Buffer }

// WriteSVG writes the drawing on a white page.
func (d *Drawing) WriteSVG(w io.Writer) error {
	var c svgCanvas
	width, height := number(d.Width), number(d.Height)
	c.WriteString(xml.Header)
	fmt.Fprintf(&c, `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="%spt" height="%spt" viewBox="0 0 %[1]s %[2]s"`, width, height)
	c.WriteString(` font-family="'Liberation Sans', Arial, Helvetica, sans-serif" stroke-linecap="round" stroke-linejoin="round">` + "\n")
	if d.Title != "" {
		c.WriteString("<title>")
		c.escape(d.Title)
		c.WriteString("</title>\n")
	}
	fmt.Fprintf(&c, `<rect width="%s" height="%s" fill="#ffffff"/>`+"\n", width, height)
	d.Paint(&c)
	c.WriteString("</svg>\n")
	_, err := c.WriteTo(w)
	return err
}

func (c *svgCanvas) PaintPath(p Path) {
	if len(p.Lines) == 0 {
		return
	}
	if p.Width == 0 {
		fmt.Fprintf(c, `<path fill="%s"`, hex(p.Ink))
	} else {
		fmt.Fprintf(c, `<path fill="none" stroke="%s" stroke-width="%s"`, hex(p.Ink), number(p.Width))
	}
	if p.Dash != nil {
		fmt.Fprintf(c, ` stroke-dasharray="%s %s"`, number(p.Dash[0]), number(p.Dash[1]))
	}
	c.WriteString(` d="`)
	for _, line := range p.Lines {
		c.WriteByte('M')
		for _, point := range line {
			fmt.Fprintf(c, " %s,%s", number(point.X), number(point.Y))
		}
	}
	c.WriteString("\"/>\n")
}

func (c *svgCanvas) PaintDots(d Dots) {
	fmt.Fprintf(c, `<g fill="%s">`, hex(d.Ink))
	for _, centre := range d.Centres {
		fmt.Fprintf(c, `<circle cx="%s" cy="%s" r="%s"/>`, number(centre.X), number(centre.Y), number(d.Radius))
	}
	c.WriteString("</g>\n")
}

func (c *svgCanvas) PaintText(t Text) {
	anchor := [...]string{"start", "middle", "end"}[int(2*t.Align)]
	fmt.Fprintf(c, `<text x="%s" y="%s" font-size="%s" text-anchor="%s" fill="%s"`,
		number(t.Anchor.X), number(t.Anchor.Y+BaselineDrop*t.Size), number(t.Size), anchor, hex(t.Ink))
	if t.Upward {
		fmt.Fprintf(c, ` transform="rotate(-90 %s %s)"`, number(t.Anchor.X), number(t.Anchor.Y))
	}
	c.WriteByte('>')
	c.escape(t.Content)
	c.WriteString("</text>\n")
}

func (c *svgCanvas) PaintPicture(p Picture) {
	fmt.Fprintf(c, `<image x="%s" y="%s" width="%s" height="%s" preserveAspectRatio="none" xlink:href="data:image/png;base64,%s"/>`+"\n",
		number(p.Left), number(p.Top), number(p.Width()), number(p.Height()), base64.StdEncoding.EncodeToString(EncodePNG(p.Image)))
}

func (c *svgCanvas) escape(text string) {
	_ = xml.EscapeText(c, []byte(text)) // writing to a Buffer cannot fail
}

func number(points float64) string { return decimal.Short(points, 2) }

func hex(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }
