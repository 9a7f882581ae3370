package figure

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

func writeSVG(w io.Writer, d *drawing, _ Options) error {
	var c svgCanvas
	width, height := number(d.width), number(d.height)
	c.WriteString(xml.Header)
	fmt.Fprintf(&c, `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="%spt" height="%spt" viewBox="0 0 %[1]s %[2]s"`, width, height)
	c.WriteString(` font-family="'Liberation Sans', Arial, Helvetica, sans-serif" stroke-linecap="round" stroke-linejoin="round">` + "\n")
	fmt.Fprintf(&c, `<rect width="%s" height="%s" fill="#ffffff"/>`+"\n", width, height)
	d.paint(&c)
	c.WriteString("</svg>\n")
	_, err := c.WriteTo(w)
	return err
}

func (c *svgCanvas) path(p path) {
	if len(p.lines) == 0 {
		return
	}
	if p.width == 0 {
		fmt.Fprintf(c, `<path fill="%s"`, hex(p.ink))
	} else {
		fmt.Fprintf(c, `<path fill="none" stroke="%s" stroke-width="%s"`, hex(p.ink), number(p.width))
	}
	if p.dash != nil {
		fmt.Fprintf(c, ` stroke-dasharray="%s %s"`, number(p.dash[0]), number(p.dash[1]))
	}
	c.WriteString(` d="`)
	for _, line := range p.lines {
		c.WriteByte('M')
		for _, point := range line {
			fmt.Fprintf(c, " %s,%s", number(point.x), number(point.y))
		}
	}
	c.WriteString("\"/>\n")
}

func (c *svgCanvas) dots(d dots) {
	fmt.Fprintf(c, `<g fill="%s">`, hex(d.ink))
	for _, centre := range d.centres {
		fmt.Fprintf(c, `<circle cx="%s" cy="%s" r="%s"/>`, number(centre.x), number(centre.y), number(d.radius))
	}
	c.WriteString("</g>\n")
}

func (c *svgCanvas) text(t text) {
	anchor := [...]string{"start", "middle", "end"}[int(2*t.align)]
	fmt.Fprintf(c, `<text x="%s" y="%s" font-size="%s" text-anchor="%s" fill="%s"`,
		number(t.anchor.x), number(t.anchor.y+baselineDrop*t.size), number(t.size), anchor, hex(t.ink))
	if t.upward {
		fmt.Fprintf(c, ` transform="rotate(-90 %s %s)"`, number(t.anchor.x), number(t.anchor.y))
	}
	c.WriteByte('>')
	_ = xml.EscapeText(c, []byte(t.content)) // a Buffer takes all
	c.WriteString("</text>\n")
}

func (c *svgCanvas) picture(p picture) {
	fmt.Fprintf(c, `<image x="%s" y="%s" width="%s" height="%s" preserveAspectRatio="none" xlink:href="data:image/png;base64,%s"/>`+"\n",
		number(p.left), number(p.top), number(p.width()), number(p.height()), base64.StdEncoding.EncodeToString(encodePNG(p.image)))
}

func number(points float64) string { return decimal.Short(points, 2) }

func hex(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }
