package report

import (
	"errors"
	"fmt"
	"net/url"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/prosody/prosody/align"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/internal/files/atomicfile"
	"github.com/prosody/prosody/internal/speech/synth"
	"github.com/prosody/prosody/internal/testing/testenv"
)

const runBrowser = `import { check } from "./testdata/browser.mjs";
const [playwright, ...rest] = process.argv.slice(1);
await check((await import(playwright)).chromium, ...rest);`

func TestPagesInChromium(t *testing.T) {
	chromium, playwright := testenv.Program(t, "chromium"), testenv.NodeModule(t, "playwright-core")
	const markup = `<img src=x onerror="alert('é')"> <!--<script> #?%20&amp;`
	dir := t.TempDir()
	write := func(file export.File) {
		if err := atomicfile.Write(filepath.Join(dir, file.Name), file.Write); err != nil {
			t.Fatal(err)
		}
	}
	summaries := []*Summary{Failed("broken", errors.New(markup))}
	publish := func(v voice, o Options) {
		files, summary := v.files(t, o)
		for _, file := range files {
			write(file)
		}
		summaries = append(summaries, summary)
	}

	marked := sung("sub/"+markup, 2, singing)
	marked.Speaker, marked.Warnings = markup, []string{markup}
	marked.words = []align.Word{{Start: 0.2, End: 1, Label: markup}, {Start: 1, End: 1.8, Label: "</script>"}}
	publish(marked, Options{})
	publish(sung("long", maxInline+1, singing), Options{Sounds: OriginalOnly})
	for i := range 10_000 {
		filler := *summaries[1]
		filler.Name, filler.Speaker = fmt.Sprint("filler ", i), "anna"
		summaries = append(summaries, &filler)
	}
	publish(sung("silence", 1, synth.Steady(0)), Options{})
	clipped := sung("clipped", 1, singing)
	synth.Clip(clipped.samples, 0.3)
	publish(clipped, Options{Sounds: NoSounds})
	write(Index(summaries))

	address := func(path string) string { return (&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String() }
	node := exec.Command("node", "--input-type=module", "--eval", runBrowser, address(filepath.Join(playwright, "index.mjs")), chromium, address(dir), markup)
	if output, err := node.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
}
