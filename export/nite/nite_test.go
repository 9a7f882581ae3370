package nite

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/prosody/prosody/internal/testing/testenv"
	"github.com/prosody/prosody/internal/testing/transcripttest"
)

const (
	root  = `<nite:root xmlns:nite="http://nite.sourceforge.net/">`
	words = root + `
<w nite:id="w0" starttime="1.5" endtime="1.9">Ready</w><w nite:id="w1" starttime="1.9" endtime="1.9" punc="true">?</w>
<vocalsound nite:id="w2" starttime="2" endtime="3" type="laugh"/><w nite:id="w3" starttime="3" endtime="3.25">Good</w>
<w nite:id="w4">then</w></nite:root>`
	acts = root + `
<dact nite:id="d1"><nite:pointer role="da-aspect" href="types.xml#id(t1)"/><nite:child href="m.A.words.xml#id(w0)..id(w2)"/></dact>
<move id="d2" label="ready" aban="no"><nite:child href="m.A.words.xml#id(w3)"/><nite:child href="m.A.words.xml#id(w4)"/></move>
<tw id="p1" tag="jj"><nite:child href="m.A.words.xml#id(w3)"/></tw></nite:root>`
)

func TestActsFindTheirWordsAndTypesInOtherFolders(t *testing.T) {
	testenv.InFolderWith(t, "words/m.A.words.xml", words, "acts/m.A.dialog-act.xml", acts,
		"ontologies/types.xml", root+`<da-type nite:id="t1" name="el.inf" gloss="Elicit-Inform"/></nite:root>`)
	read, warnings, err := Read("acts/m.A.dialog-act.xml", "words/m.A.words.xml")
	testenv.Must(t, err)
	got := fmt.Sprint(warnings, len(read.Tokens), " ", read.Acts[0].Gloss, " ", read.Acts[1].Notes, " ", read.Morphs[0].Class, read.Tiers())
	const want = "[] 5 Elicit-Inform aban: no AJ[{A - words interval 0 3.25 [{1.5 1.9 Ready} {3 3.25 Good}]} " +
		"{A - nonwords interval 0 3 [{2 3 laugh}]} {A - mor interval 0 3.25 [{3 3.25 jj}]} " +
		"{A - acts interval 0 3.25 [{1.5 1.9 el.inf} {3 3.25 ready}]}]"
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	if _, _, err := Read("ontologies/types.xml"); !errors.Is(err, ErrNoWords) {
		t.Errorf("a list of types: %v", err)
	}
}

func TestABrokenLinkNamesItsLine(t *testing.T) {
	testenv.InFolderWith(t, "m.A.words.xml", words, "a.xml", strings.Replace(acts, "id(w4)", "id(w9)", 1))
	if _, _, err := Read("a.xml"); err == nil || !strings.HasPrefix(err.Error(), "a.xml:3: href") {
		t.Error(err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(words, acts)
	f.Fuzz(func(t *testing.T, words, acts string) {
		folder := t.TempDir()
		testenv.Must(t, os.WriteFile(filepath.Join(folder, "m.A.words.xml"), []byte(words), 0o666))
		testenv.Must(t, os.WriteFile(filepath.Join(folder, "a.xml"), []byte(acts), 0o666))
		if read, _, err := Read(filepath.Join(folder, "a.xml")); err == nil {
			transcripttest.Check(t, read)
		}
	})
}
