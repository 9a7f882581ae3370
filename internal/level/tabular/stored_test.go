package tabular

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/prosody/prosody/internal/level"
	"github.com/prosody/prosody/internal/testing/testenv"
)

func TestAStoredTableKeepsItsValuesInEverySyntax(t *testing.T) {
	var stored bytes.Buffer
	testenv.Must(t, Store(&stored, level.Table{
		Columns: []level.Column{{Name: "label", Kind: level.Text}, {Name: "f0", Kind: level.Number, Places: 1}, {Name: "sure", Kind: level.Flag}},
		Rows:    slices.Values([][]level.Value{{{Text: "=1,2"}, {Number: 99.96}, {Number: 1}}, {{}, {Number: math.NaN()}, {}}}),
	}))
	if _, err := Load(bytes.NewReader(stored.Bytes()[:stored.Len()-1])); err == nil {
		t.Error("a table that was cut short is read")
	}
	table, err := Load(&stored)
	testenv.Must(t, err)

	var asCSV, asJSON strings.Builder
	testenv.Must(t, WriteCSV(&asCSV, table))
	testenv.Must(t, WriteJSON(&asJSON, table))
	if want := "label,f0,sure\n\"'=1,2\",100,true\n,,false\n"; asCSV.String() != want {
		t.Errorf("got %q, want %q", &asCSV, want)
	}
	for _, want := range []string{`"values":["=1,2",""]`, `"values":[100,null]`, `"kind":"flag","values":[true,false]`} {
		if !strings.Contains(asJSON.String(), want) {
			t.Errorf("%s lacks %s", &asJSON, want)
		}
	}
}
