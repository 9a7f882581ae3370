package main

import (
	"cmp"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/prosody/prosody/corpus"
	"github.com/prosody/prosody/internal/testing/testenv"
)

// TestPublicCorpora compares with counts that were made by other means, and converts each file.
func TestPublicCorpora(t *testing.T) {
	folder := testenv.Shared(t, "data/corpora")
	out := t.TempDir()
	xmllint := testenv.Program(t, "xmllint")
	rows := strings.Split(strings.TrimRight(testenv.ReadText(t, filepath.Join(folder, "expected.tsv")), "\n"), "\n")
	for _, row := range rows[1:] {
		name, want, _ := strings.Cut(row, "\t")
		for c, err := range corpus.Describe(filepath.Join(folder, name)) {
			testenv.Must(t, err)
			counts := map[string]string{}
			for _, tier := range c.Tiers {
				counts[tier.Name] = strconv.Itoa(tier.Count)
			}
			got := []string{counts["utterances"] + counts["acts"], counts["words"], counts["mor"], "", ""}
			if c.Speech != nil {
				got[3] = fmt.Sprint(c.Start)
				got[4] = fmt.Sprint(c.End)
			}
			want = regexp.MustCompile(`\.0\b`).ReplaceAllString(want, "")
			if strings.Join(got, "\t") != want {
				t.Errorf("%s has %q, want %q", name, got, want)
			}
			if run([]string{"convert", c.Path, "-q", "-o", out}) != exitDone {
				t.Fatalf("%s does not convert", name)
			}
			documents, _ := filepath.Glob(filepath.Join(out, strings.TrimSuffix(filepath.Base(name), filepath.Ext(name)), "*.xml"))
			var all string
			for _, document := range documents {
				all += testenv.ReadText(t, document)
			}
			items := len(regexp.MustCompile(`<mw id="\w+" href="[^"]*" type="(?:[^P]|PD)`).FindAllString(all, -1))
			kept := fmt.Sprint(strings.Count(all, "<u ")+strings.Count(all, "<segment "), strings.Count(all, "<word "), items)
			if want := fmt.Sprint(cmp.Or(got[0], "0"), " ", got[1], " ", cmp.Or(got[2], counts["pos"], "0")); kept != want {
				t.Errorf("%s has units, words and items that are tied to them: %s, want %s", name, kept, want)
			}
			if output, err := exec.Command(xmllint, append([]string{"--noout", "--valid"}, documents...)...).CombinedOutput(); err != nil {
				t.Errorf("%s: %s", name, output)
			}
		}
	}
	if run([]string{"validate", "-q", out}) != exitDone {
		t.Error("the documents are not valid")
	}
}
