package align

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"

	"github.com/prosody/prosody/internal/text/decimal"
	"github.com/prosody/prosody/internal/text/table"
)

// The columns of a table of segments.
const (
	startColumn = iota
	endColumn   // or that of the duration
	labelColumn
	phoneColumn
	syllableColumn
	wordColumn
	wordNumberColumn
	tierColumn
	speakerColumn
	recordingColumn
)

func segmentColumns(start, end string) []table.Column {
	optional := func(names string) table.Column { return table.Column{Names: strings.Fields(names), Optional: true} }
	const (
		phone    = "phone phoneme phones phonelabel "
		syllable = "syllable syll "
		word     = "word words wordlabel "
	)
	return []table.Column{
		{Names: strings.Fields(start), Numeric: true},
		{Names: strings.Fields(end), Numeric: true},
		{Names: strings.Fields("label labels " + phone + syllable + word + "text token transcription annotation")},
		optional(phone), optional(syllable), optional(word),
		optional("wordid wordindex wordidx wordnumber wordstart wordonset"),
		optional("tier type tiername level"),
		optional("speaker speakerid spk talker participant"),
		optional("file filename filepath path wav wavfile audio audiofile audiofilepath recording recordingid fileid " +
			"sound soundfile uttid utteranceid"),
	}
}

const (
	startHeadings    = "start begin tmin xmin onset starttime begintime phonestart phoneonset from t1 wordstart wordonset"
	endHeadings      = "end stop tmax xmax offset endtime stoptime phoneend phoneoffset to t2 wordend wordoffset"
	durationHeadings = "duration dur length phoneduration wordduration"
)

// A tableRow is a row of a table of segments.
type tableRow struct {
	segmentRow
	cells [recordingColumn + 1]string
}

// openTable finds the columns by their headings, and failing that by their order.
func (f *labelFile) openTable(text string) (rows *table.Rows, hasDurations bool, err error) {
	rows, err = table.Parse(text, segmentColumns(startHeadings, endHeadings)...)
	if err == nil && rows.Headed() {
		return rows, false, nil
	}
	if lasting, err := table.Parse(text, segmentColumns(startHeadings+" offset time", durationHeadings)...); err == nil && lasting.Headed() {
		return lasting, true, nil
	}
	if err != nil {
		return nil, false, fmt.Errorf("%w (%w)", errNoLabels, err)
	}
	if rows.Header() != nil {
		f.warnings = append(f.warnings, fmt.Sprintf("its columns %s are taken for start, end and label; head them so, or with duration for end",
			quoteSome(rows.Header())))
	}
	return rows, false, nil
}

// parseTable reads a spreadsheet's segments, perhaps of several levels, speakers and recordings.
func (f *labelFile) parseTable(text, name string, rate int) error {
	cells, hasDurations, err := f.openTable(gentleHeader(text) + text)
	if err != nil {
		return err
	}
	var rows []tableRow
	var extents []segmentRow
	untimed := 0
	for cells.Next() {
		var row tableRow
		row.line = line{number: cells.Line()}
		row.start, row.end = cells.Number(startColumn), cells.Number(endColumn)
		for column := labelColumn; column <= recordingColumn; column++ {
			row.cells[column] = cells.Text(column)
		}
		if math.IsNaN(row.start) && math.IsNaN(row.end) {
			untimed++
			continue
		}
		row.end *= unitRatio(cells.Unit(endColumn), cells.Unit(startColumn))
		if hasDurations {
			row.end = decimal.Round(row.start+row.end, timePlaces)
		}
		rows = append(rows, row)
		extents = append(extents, row.segmentRow)
	}
	f.warnUntimed(untimed)
	if err := cells.Err(); err != nil {
		return err
	}
	if len(rows) == 0 {
		return errNoLabels
	}
	unit := cells.Unit(startColumn)
	if strings.HasPrefix(text, "start\tend\ttext\n") && !slices.ContainsFunc(extents, segmentRow.isFractional) {
		unit = "ms" // as Whisper writes it
	}
	ticks, err := ticksPerSecond(extents, unit, name, rate)
	if err != nil {
		return err
	}
	return f.sortRows(rows, cells, ticks, name)
}

// gentleHeader returns the header that Gentle leaves out of its table, if that is what a text is.
func gentleHeader(text string) string {
	if gentleRow().MatchString(text) {
		return "word,aligned,start,end\n"
	}
	return ""
}

var gentleRow = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\A[^,\n]*\pL[^,\n]*,([^,\n]*\pL[^,\n]*,[\d.]+,[\d.]+|,,)(\n|\z)`)
})

// unitRatio returns how many of one heading's unit make another's. A heading without a unit is in seconds.
func unitRatio(from, to string) float64 {
	isMilli := func(unit string) bool { return strings.HasPrefix(unit, "m") }
	switch {
	case isMilli(from) && !isMilli(to):
		return 0.001
	case isMilli(to) && strings.HasPrefix(from, "s") && from != "samples":
		return 1000
	}
	return 1
}

// sortRows gives each recording, speaker and level its tier.
func (f *labelFile) sortRows(rows []tableRow, cells *table.Rows, ticks float64, fileName string) error {
	sets := map[string]*tierSet{}
	previous := map[[2]string]tableRow{}
	for _, row := range rows {
		recording := row.cells[recordingColumn]
		speaker := norm.NFC.String(row.cells[speakerColumn])
		item := row.item(ticks)
		if sets[recording] == nil {
			sets[recording] = new(tierSet)
		}
		set := sets[recording]
		key := [2]string{recording, speaker}
		before := previous[key]
		content := row.cells[tierColumn]
		for l := range levelCount {
			column := phoneColumn + int(l)
			item.Label = row.cells[column]
			switch {
			case !cells.Has(column):
			case cells.Same(column, labelColumn):
				content = cmp.Or(content, l.tierName())
			case item.Label == "":
			case item.Label == before.cells[column] && row.cells[wordNumberColumn] == before.cells[wordNumberColumn] &&
				item.Start-before.end/ticks < shortestPause && item.Start >= before.start/ticks:
				set.extend(tierName(speaker, l.tierName()), item.End)
			default:
				if err := set.add(tierName(speaker, l.tierName()), item, row.line); err != nil {
					return err
				}
			}
		}
		previous[key] = row
		item.Label = row.cells[labelColumn]
		if err := set.add(tierName(speaker, cmp.Or(content, unnamed)), item, row.line); err != nil {
			return err
		}
	}
	f.byRecording = map[string][]Tier{}
	for recording, set := range sets {
		f.byRecording[recording] = set.tiers()
		for i, tier := range f.byRecording[recording] {
			if speaker, found := strings.CutSuffix(tier.Name, unnamed); found {
				f.byRecording[recording][i].Name = speaker + nameTier(fileName, tier.Items)
			}
		}
	}
	if !cells.Has(recordingColumn) {
		f.tiers = f.byRecording[""]
		f.byRecording = nil
	}
	return nil
}

// unnamed stands for the name of a tier until its labels show what it holds.
const unnamed = "\x00"

func (f *labelFile) warnUntimed(count int) {
	if count > 0 {
		f.warnings = append(f.warnings, fmt.Sprintf("%d of its words have no times, and are left out", count))
	}
}
