package bench

import (
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"
)

const awkwardName = `=<b>&"x",`

func sampleResults() []Result {
	return []Result{
		{
			Corpus: "c", Condition: Clean, Tracker: "quick", Recordings: 2, Frames: 100, Speed: 5000, Startup: 0.002, Memory: 9.5,
			Scores: map[Metric]Score{FrameError: {4.25, []float64{3, 5.5}}, TimeOffset: {Value: -0.5}},
		},
		{Corpus: "c", Condition: Clean, Tracker: "slow", Recordings: 2, Frames: 100, Speed: 0.25, Scores: map[Metric]Score{FrameError: {Value: 2}}},
		{Corpus: "c", Condition: Clean, Tracker: awkwardName, Recordings: 2, Frames: 100, Scores: map[Metric]Score{FrameError: {Value: 100}}},
		{Corpus: "c", Condition: "hum", Tracker: "broken", Recordings: 2, Frames: 100, Failures: []Failure{{"a", "crashed"}, {"b", "crashed"}}},
	}
}

func written(t *testing.T, write func(io.Writer, []Result) error, results []Result) string {
	t.Helper()
	var b strings.Builder
	if err := write(&b, results); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestWriteTable(t *testing.T) {
	want := `c: 2 recordings, 100 frames

condition  tracker       FFE   95% CI  VDE  GPE  fine  RPA  F1  up  down  offset  speed  MB  failed
clean      quick        4.25  3.0-5.5    -    -     -    -   -   -     -   -0.50   5000  10       0
clean      slow         2.00        -    -    -     -    -   -   -     -       -   0.25   -       0
clean      =<b>&"x",  100.00        -    -    -     -    -   -   -     -       -      -   -       0
hum        broken          -        -    -    -     -    -   -   -     -       -      -   -       2

` + legend
	if got := written(t, WriteTable, sampleResults()); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestWriteCSV(t *testing.T) {
	rows, err := csv.NewReader(strings.NewReader(written(t, WriteCSV, sampleResults()))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		row          int
		column, want string
	}{
		{1, "ffe", "4.25"}, {1, "ffe_high", "5.5"}, {1, "offset_ms", "-0.5"}, {1, "offset_ms_low", ""}, {1, "memory_mb", "9.5"},
		{3, "tracker", "'" + awkwardName}, {3, "speed", ""}, {4, "failed", "2"}, {4, "ffe", ""},
	} {
		if got := rows[c.row][slices.Index(rows[0], c.column)]; got != c.want {
			t.Errorf("row %d, %s: got %q, want %q", c.row, c.column, got, c.want)
		}
	}
}

func TestJSONRoundTrips(t *testing.T) {
	var got []Result
	if err := json.Unmarshal([]byte(written(t, WriteJSON, sampleResults())), &got); err != nil || !reflect.DeepEqual(got, sampleResults()) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestWriteSVG(t *testing.T) {
	var figure struct {
		Texts []struct {
			X       float64 `xml:"x,attr"`
			Content string  `xml:",chardata"`
		} `xml:"text"`
		Dots []struct {
			X float64 `xml:"cx,attr"`
			Y float64 `xml:"cy,attr"`
		} `xml:"g>circle"`
	}
	if err := xml.Unmarshal([]byte(written(t, WriteSVG, sampleResults())), &figure); err != nil {
		t.Fatal(err)
	}
	panels := map[int][]string{} // the texts in each column
	for _, text := range figure.Texts {
		column := int(text.X / panelWidth)
		panels[column] = append(panels[column], text.Content)
	}
	if len(panels) != 2 || !slices.Contains(panels[0], "c, clean") || !slices.Contains(panels[1], "c, hum") {
		t.Fatalf("got the panels %v", panels)
	}
	if !slices.Contains(panels[0], awkwardName) || len(figure.Dots) != 2 {
		t.Fatalf("got %+v", figure)
	}
	slow, quick := figure.Dots[0], figure.Dots[1]
	if !(leftMargin < slow.X && slow.X < quick.X && quick.X < leftMargin+plotWidth && quick.Y < slow.Y) {
		t.Errorf("slow is at %v and quick at %v", slow, quick)
	}
}
