package load

import (
	"testing"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/corpus/internal/catalog"
	"github.com/prosody/prosody/internal/testing/testenv"
)

func TestEachKindOfTableGivesItsLevel(t *testing.T) {
	const points = "time,f0,tone\n0.10,100,B\n0.11,101,B\n0.12,102,B\n"
	testenv.InFolderWith(t, "a.f0.csv", points, "a.momel.csv", points, "a.intsint.csv", points, "a.closecopy.csv", points)
	for path, want := range map[string][4]bool{
		"a.f0.csv": {0: true}, "a.momel.csv": {1: true}, "a.intsint.csv": {1: true, 2: true}, "a.closecopy.csv": {3: true},
	} {
		a, err := new(Loader).Annotate(&catalog.Entry{Path: path}, prosody.Options{Schemes: []prosody.Scheme{}}, 0, nil)
		testenv.Must(t, err)
		if got := [4]bool{a.Pitch != nil, a.Momel != nil, a.INTSINT != nil, a.CloseCopy != nil}; got != want {
			t.Errorf("%s gives the levels %v, want %v", path, got, want)
		}
	}
}
