package eaf

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/internal/text/textfile"
	"github.com/prosody/prosody/internal/text/xmltext"
)

// maxTiers is far above real use.
const maxTiers = 10_000

type xmlDocument struct {
	XMLName xml.Name `xml:"ANNOTATION_DOCUMENT"`
	Header  struct {
		Units string `xml:"TIME_UNITS,attr"`
		Media []struct {
			Type   string `xml:"MIME_TYPE,attr"`
			Origin int64  `xml:"TIME_ORIGIN,attr"` // ms into the file at which time 0 lies
		} `xml:"MEDIA_DESCRIPTOR"`
	} `xml:"HEADER"`
	Slots []struct {
		ID    string  `xml:"TIME_SLOT_ID,attr"`
		Value *uint32 `xml:"TIME_VALUE,attr"` // ms; nil if unaligned
	} `xml:"TIME_ORDER>TIME_SLOT"`
	Tiers []*xmlTier `xml:"TIER"`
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
	d, err := decode(r)
	if err != nil {
		return nil, err
	}
	timer := newTimer(d)
	tiers := make([]align.Tier, len(d.Tiers))
	end := 0.0
	for i, source := range d.Tiers {
		if err := timer.place(source); err != nil {
			return nil, err
		}
		tiers[i] = timer.tier(source, d.origin())
		for _, item := range tiers[i].Items {
			end = max(end, item.End)
		}
	}
	for i := range tiers {
		tiers[i].End = end
	}
	return tiers, nil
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
	case len(d.Tiers) > maxTiers:
		return nil, fmt.Errorf("more than %d tiers, which is the limit", maxTiers)
	}
	return d, nil
}

// origin returns the offset, in milliseconds, of the first sound file or else of the first medium.
func (d *xmlDocument) origin() float64 {
	origin := int64(0)
	for i, media := range d.Header.Media {
		if strings.HasPrefix(media.Type, "audio") {
			return float64(media.Origin)
		}
		if i == 0 {
			origin = media.Origin
		}
	}
	return float64(origin)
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
