package align

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"
)

// An xraDocument is SPPAS's own format, less its metadata.
type xraDocument struct {
	XMLName xml.Name `xml:"Document"`
	Tiers   []struct {
		Name        string          `xml:"tiername,attr"`
		Annotations []xraAnnotation `xml:"Annotation"`
	} `xml:"Tier"`
}

// An xraAnnotation may have several labels in a row, each with alternative tags.
type xraAnnotation struct {
	Begin  *xraTime `xml:"Location>Interval>Begin"`
	End    *xraTime `xml:"Location>Interval>End"`
	Point  *xraTime `xml:"Location>Point"`
	Labels []struct {
		Tags []string `xml:"Tag"`
	} `xml:"Label"`
}

type xraTime struct {
	Seconds float64 `xml:"midpoint,attr"`
}

func parseXRA(text string) ([]Tier, error) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	var document xraDocument
	if err := decoder.Decode(&document); err != nil {
		return nil, fmt.Errorf("not SPPAS's XML (%w); export a TextGrid instead", err)
	}
	if len(document.Tiers) > maxTiers {
		return nil, fmt.Errorf("more tiers than the limit of %d; remove some", maxTiers)
	}
	var tiers []Tier
	for _, tier := range document.Tiers {
		kind := Intervals
		items := make([]Item, len(tier.Annotations))
		if len(items) > 0 && tier.Annotations[0].Point != nil {
			kind = Points
		}
		for i, annotation := range tier.Annotations {
			var err error
			if items[i], err = annotation.item(kind); err != nil {
				return nil, fmt.Errorf("tier %.60q, %s %d: %w; correct it there", tier.Name, kind, i+1, err)
			}
		}
		tiers = append(tiers, newTier(tier.Name, kind, items))
	}
	return tiers, nil
}

func (a xraAnnotation) item(kind TierKind) (Item, error) {
	if kind == Points {
		a.Begin, a.End = a.Point, a.Point
	}
	if a.Begin == nil || a.End == nil {
		return Item{}, fmt.Errorf("its location is no %s", kind)
	}
	var tags []string
	for _, label := range a.Labels {
		tags = append(tags, label.Tags[:min(len(label.Tags), 1)]...)
	}
	item := Item{a.Begin.Seconds, a.End.Seconds, strings.Join(tags, " ")}
	return item, item.check()
}
