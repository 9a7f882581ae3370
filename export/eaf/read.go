package eaf

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"net/url"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/pairing"
	"github.com/prosody/prosody/internal/text/textfile"
	"github.com/prosody/prosody/internal/text/xmltext"
)

// maxTiers is far above real use.
const maxTiers = 10_000

type xmlDocument struct {
	XMLName xml.Name `xml:"ANNOTATION_DOCUMENT"`
	Header  struct {
		Units string      `xml:"TIME_UNITS,attr"`
		Media []xmlMedium `xml:"MEDIA_DESCRIPTOR"`
	} `xml:"HEADER"`
	Slots []struct {
		ID    string   `xml:"TIME_SLOT_ID,attr"`
		Value *float64 `xml:"TIME_VALUE,attr"` // ms; nil if unaligned
	} `xml:"TIME_ORDER>TIME_SLOT"`
	Tiers []*xmlTier `xml:"TIER"`
}

type xmlMedium struct {
	URL      string  `xml:"MEDIA_URL,attr"`
	Relative string  `xml:"RELATIVE_MEDIA_URL,attr"`
	Type     string  `xml:"MIME_TYPE,attr"`
	Origin   float64 `xml:"TIME_ORIGIN,attr"` // ms into the file at which time 0 lies
}

type xmlTier struct {
	Name      string          `xml:"TIER_ID,attr"`
	Type      string          `xml:"LINGUISTIC_TYPE_REF,attr"`
	Parent    string          `xml:"PARENT_REF,attr"`
	Aligned   []xmlAnnotation `xml:"ANNOTATION>ALIGNABLE_ANNOTATION"`
	Referring []xmlAnnotation `xml:"ANNOTATION>REF_ANNOTATION"`
}

type xmlAnnotation struct {
	ID       string `xml:"ANNOTATION_ID,attr"`
	Start    string `xml:"TIME_SLOT_REF1,attr"`
	End      string `xml:"TIME_SLOT_REF2,attr"`
	Parent   string `xml:"ANNOTATION_REF,attr"`
	Previous string `xml:"PREVIOUS_ANNOTATION,attr"`
	Value    string `xml:"ANNOTATION_VALUE"`
}

// ReadTiers returns the tiers of an ELAN document, in its order. Annotations
// that only divide their parent, with no times of their own, share its time
// equally, as ELAN shows them.
func ReadTiers(r io.Reader) ([]align.Tier, error) {
	tiers, _, err := ReadTiersOf(r, "")
	return tiers, err
}

// ReadTiersOf is like [ReadTiers], with the times on the clock of one recording,
// given by its path. Each medium of a document may start at another moment.
func ReadTiersOf(r io.Reader, recording string) (tiers []align.Tier, warnings []string, err error) {
	d, err := decode(r)
	if err != nil {
		return nil, nil, err
	}
	timer := newTimer(d)
	origin, warnings := d.origin(recording)
	tiers = make([]align.Tier, len(d.Tiers))
	end := 0.0
	for i, source := range d.Tiers {
		if err := timer.place(source); err != nil {
			return nil, nil, err
		}
		tiers[i] = timer.tier(source, origin)
		for _, item := range tiers[i].Items {
			end = max(end, item.End)
		}
	}
	for i := range tiers {
		tiers[i].End = end
	}
	return tiers, warnings, nil
}

func decode(r io.Reader) (*xmlDocument, error) {
	data, err := io.ReadAll(io.LimitReader(r, textfile.MaxSize+1))
	if err != nil {
		return nil, err
	}
	if len(data) > textfile.MaxSize {
		return nil, fmt.Errorf("larger than %d MiB, the limit for a document; split the recording", textfile.MaxSize>>20)
	}
	text, guessed, err := xmltext.Decode(data)
	if err != nil {
		return nil, err
	}
	d := &xmlDocument{}
	switch err := xmltext.NewDecoder(text).Decode(d); {
	case errors.Is(err, io.EOF):
		return nil, errors.New("not an ELAN document: it has no XML elements")
	case err != nil:
		return nil, fmt.Errorf("not a readable ELAN document: %.200w", err)
	case guessed:
		return nil, errors.New("not UTF-8, and it declares no other encoding; save it again from ELAN")
	case cmp.Or(d.Header.Units, "milliseconds") != "milliseconds":
		return nil, fmt.Errorf("times are in %.40q; only milliseconds are supported", d.Header.Units)
	case !d.hasProperTimes():
		return nil, errors.New("a time is negative, or no number of milliseconds; correct it in ELAN")
	case len(d.Tiers) > maxTiers:
		return nil, fmt.Errorf("more than %d tiers, which is the limit", maxTiers)
	}
	return d, nil
}

func (d *xmlDocument) hasProperTimes() bool {
	proper := !slices.ContainsFunc(d.Header.Media, func(m xmlMedium) bool { return !(math.Abs(m.Origin) <= math.MaxUint32) })
	for _, slot := range d.Slots {
		proper = proper && (slot.Value == nil || *slot.Value >= 0 && *slot.Value <= math.MaxUint32)
	}
	return proper
}

func (m xmlMedium) fileName() string {
	name := path.Base(strings.ReplaceAll(strings.TrimPrefix(cmp.Or(m.Relative, m.URL), "file:"), `\`, "/"))
	if plain, err := url.PathUnescape(name); err == nil {
		return plain
	}
	return name
}

// origin returns the offset in milliseconds of a recording's medium. If none
// is named like it, that of the first sound file stands in, or else of the first medium.
func (d *xmlDocument) origin(recording string) (origin float64, warnings []string) {
	own, media := filepath.Base(recording), d.Header.Media
	stem := func(name string) string { return pairing.Loose(strings.TrimSuffix(name, path.Ext(name))) }
	for i, suits := range []func(xmlMedium) bool{
		func(m xmlMedium) bool {
			return stem(m.fileName()) == stem(own) && strings.EqualFold(path.Ext(m.fileName()), path.Ext(own))
		},
		func(m xmlMedium) bool { return stem(m.fileName()) == stem(own) },
		func(m xmlMedium) bool { return strings.HasPrefix(m.Type, "audio") },
		func(xmlMedium) bool { return true },
	} {
		if place := slices.IndexFunc(media, suits); place >= 0 {
			origin = media[place].Origin
			if i > 0 && recording != "" && slices.ContainsFunc(media, func(m xmlMedium) bool { return m.Origin != 0 }) {
				warnings = []string{fmt.Sprintf("it does not link %s, so times are as in %s, with an origin of %g ms; link the recording in ELAN",
					own, media[place].fileName(), origin)}
			}
			break
		}
	}
	return origin, warnings
}

// tier returns a tier that has been placed.
func (t *timer) tier(source *xmlTier, origin float64) align.Tier {
	tier := align.Tier{Name: source.Name, Kind: align.Intervals}
	if parent := t.tiers[source.Parent]; source.Type == pointType || source.Type == associatedType && parent != nil && parent.Type == pointType {
		tier.Kind = align.Points
	}
	for _, a := range slices.Concat(source.Aligned, source.Referring) {
		s := t.spans[a.ID]
		if tier.Kind == align.Points {
			s.end = s.start
		}
		tier.Items = append(tier.Items, align.Item{Start: (s.start + origin) / 1000, End: (s.end + origin) / 1000, Label: a.Value})
	}
	slices.SortStableFunc(tier.Items, func(a, b align.Item) int { return cmp.Compare(a.Start, b.Start) })
	return tier
}
