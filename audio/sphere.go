package audio

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
)

const (
	sphereLead      = len("NIST_1A\n   1024\n")
	maxSphereHeader = 1 << 20 // bytes
)

var sphereCodings = map[string]numbering{"pcm": signed, "ulaw": muLaw, "mu-law": muLaw, "alaw": aLaw}

// sphereFields are the header's lines of "name -type value".
type sphereFields map[string]string

// number returns a field that is a count, or else fallback.
func (f sphereFields) number(name string, fallback int64) int64 {
	x, err := strconv.ParseFloat(f[name], 64)
	if err != nil || !(x >= 0 && x < 1<<40) {
		return fallback
	}
	return int64(math.Round(x))
}

func (d *Decoder) readSPHERE() error {
	fields, err := d.readSphereFields()
	if err != nil {
		return err
	}
	d.format.Rate = int(fields.number("sample_rate", 0))
	d.format.Channels = int(fields.number("channel_count", 1))
	if d.format.Rate == 0 {
		return d.malformed("its header gives no sample_rate")
	}
	e, err := d.sphereEncoding(fields)
	if err != nil {
		return err
	}
	size := int64(unknown)
	if frames := fields.number("sample_count", 0); frames > 0 {
		size = frames * int64(e.width) * int64(d.format.Channels)
	}
	return d.startPCM(e, payload{size: size, mayOverrun: true})
}

func (d *Decoder) readSphereFields() (sphereFields, error) {
	lead, err := d.header(sphereLead)
	if err != nil {
		return nil, err
	}
	size, err := strconv.Atoi(strings.TrimSpace(string(lead[len("NIST_1A"):])))
	if err != nil || size < sphereLead || size > maxSphereHeader {
		return nil, d.malformed("its header does not give its own size, of at most %d bytes", maxSphereHeader)
	}
	text, err := d.header(size - sphereLead)
	if err != nil {
		return nil, err
	}
	fields := sphereFields{}
	for line := range strings.Lines(string(text)) {
		if strings.HasPrefix(line, "end_head") {
			break
		}
		if words := strings.Fields(line); len(words) >= 3 {
			fields[words[0]] = words[2]
		}
	}
	return fields, nil
}

func (d *Decoder) sphereEncoding(fields sphereFields) (encoding, error) {
	coding := cmp.Or(fields["sample_coding"], "pcm")
	order := fields["sample_byte_format"]
	if order == "mu-law" { // as the earliest telephone corpora have it
		coding = order
	}
	e := encoding{numbering: sphereCodings[coding], width: 1}
	switch {
	case strings.Contains(coding, "shorten"):
		return e, d.unsupported(shortenCompression)
	case e.numbering == 0:
		return e, d.unsupported(fmt.Sprintf("coding %.40q", coding))
	case e.numbering == signed:
		e.width = int(fields.number("sample_n_bytes", 2))
	}
	switch order {
	case "10", "210", "3210":
		e.bigEndian = true
	case "01", "012", "0123":
	default:
		if e.width > 1 {
			return e, d.malformed("its sample_byte_format is %.40q, not 01 or 10", order)
		}
	}
	return e, nil
}
