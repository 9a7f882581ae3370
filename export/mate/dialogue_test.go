package mate

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/prosody/prosody/export/mate/internal/matetest"
	"github.com/prosody/prosody/export/mate/standoff"
	"github.com/prosody/prosody/internal/testing/testenv"
)

// dialogueLevels has each kind of markup that the guidelines show for dialogue acts, coreference and communication problems.
const dialogueLevels = `
-- word.xml --
<transcription><turn id="t1" who="a"><utt id="u1">
<word id="w1" start="100" end="300">take</word><word id="w2" std="miss" start="300" end="500">it</word></utt></turn></transcription>
-- surface.xml --
<da_surface_file><segment id="s1" href="word.xml#id(w1)..id(w2)"><task id="s2"/><offer__commit__open_option id="s3"/></segment></da_surface_file>
-- internal.xml --
<da_internal_file><segment id="i1" href="word.xml#id(w2)"><backward_looking_function id="i2"><understanding id="i3">
<signal_understanding id="i4"><acknowledge id="i5"/></signal_understanding></understanding></backward_looking_function></segment></da_internal_file>
-- coref.xml --
<coref_file xmlns:coref="urn:coref">
<coref:universe ID="all"><coref:ue ID="ue1">mill</coref:ue></coref:universe>
We saw <coref:de ID="d1"><coref:de ID="d2">Ida</coref:de> and <coref:de ID="d3">her dog</coref:de></coref:de> at
<coref:de ID="d4">the mill</coref:de>. <coref:seg ID="e1" type="event">It barked</coref:seg>; <coref:de ID="d5">that</coref:de> woke us.
<coref:link href="coref.xml#id(d2)" type="member"><coref:anchor href="coref.xml#id(d1)"/></coref:link>
<coref:link href="id(d3)" type="poss" subtype="sposs"><coref:anchor href="id(d2)"/></coref:link>
<coref:link href="id(d4)" type="ident" who-believes="a"><coref:anchor href="id(ue1)"/></coref:link>
<coref:link href="id(d5)" type="ident"><coref:anchor href="id(e1)"/><coref:anchor href="id(d3)"/></coref:link>
</coref_file>
-- talk.xml --
<dialogue id="D1"><u id="S1:1" who="S">hello, <w id="S1:1_1">train</w> <w id="S1:1_2">times</w> here</u></dialogue>
-- rules.xml --
<guideline_file><aspect id="1">Amount</aspect><guideline id="G1" aspect="#1" gricean="yes" abbreviation="Tell">Tell enough.</guideline></guideline_file>
-- types.xml --
<vtype_file><vtype id="G1-1" instance_of="rules.xml#id(G1)" alternative_instances="rules#G1">No scope is given.</vtype></vtype_file>
-- problems.xml --
<comprob_file><comprob id="1" vtype="types#G1-1" uref="talk#S1:1"/><comprob id="2" temp="vague" wref="talk/(S1:1_1 S1:1_2)"/>
<note id="3" wref="talk.xml#(S1:1_1,S1:1_2)">Which trains?</note></comprob_file>
`

func TestDialogueLevelsAreValidAndWhole(t *testing.T) {
	dir := matetest.Unpack(t, dialogueLevels)
	if problems := validate(t, dir); len(problems) > 0 {
		t.Error(problems)
	}
	var documents standoff.Reader
	var got []string
	for _, c := range [][2]string{{"internal", "acknowledge"}, {"surface", "task"}, {"coref", "coref:link"}, {"coref", "coref:de"}, {"problems", "comprob"}} {
		d, err := documents.Load(filepath.Join(dir, c[0]+".xml"))
		testenv.Must(t, err)
		span, err := d.Named(c[1])[0].Span()
		got = append(got, fmt.Sprint(span.Start, "-", span.End, " ", d.Named(c[1])[0].Words(), err))
	}
	if want := "0.3-0.5 <nil>|0.1-0.5 <nil>|0-0 Ida<nil>|0-0 Ida and her dog<nil>|0-0 hello, train times here<nil>"; strings.Join(got, "|") != want {
		t.Errorf("got  %s\nwant %s", strings.Join(got, "|"), want)
	}
}

func TestDialogueLevelsMeetTheirDTD(t *testing.T) {
	xmllint, dir := testenv.Program(t, "xmllint"), matetest.Unpack(t, dialogueLevels)
	documents, _ := filepath.Glob(filepath.Join(dir, "*.xml"))
	matetest.Write(t, dir, DTDs())
	arguments := append([]string{"--noout", "--dtdvalid", filepath.Join(dir, "dialogue.dtd")}, documents...)
	if output, err := exec.Command(xmllint, arguments...).CombinedOutput(); err != nil || len(documents) != 8 {
		t.Errorf("%v: %s", err, output)
	}
}
