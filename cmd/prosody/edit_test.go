package main

import (
	"bufio"
	"cmp"
	"io"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/prosody/prosody/internal/testing/testenv"
)

// edit starts the editor, and returns its address and a function that kills it.
func (w workspace) edit(inputs string) (address string, kill func()) {
	w.Helper()
	cmd := w.command("prosody edit --no-browser -o out " + inputs)
	printed, err := cmd.StdoutPipe()
	w.must(err)
	w.must(cmd.Start())
	kill = func() { _, _ = cmd.Process.Kill(), cmd.Wait() }
	w.Cleanup(kill)
	address, err = bufio.NewReader(printed).ReadString('\n')
	w.must(err)
	return strings.TrimSpace(address), kill
}

func TestEditorInChromium(t *testing.T) {
	chromium := testenv.Program(t, "chromium")
	playwright := testenv.NodeModule(t, "playwright-core")
	w := workspace{t, t.TempDir()}
	w.must(writeSound(w.path("a.wav"), 2, "150"))
	w.run("prosody annotate a.wav -o out --format mate,textgrid,csv --floor 70")
	visit := func(address, which string) {
		const script = `const [test, playwright, ...rest] = process.argv.slice(1);
			await (await import(test)).check((await import(playwright)).chromium, ...rest);`
		file := func(path ...string) string {
			return (&url.URL{Scheme: "file", Path: filepath.ToSlash(filepath.Join(path...))}).String()
		}
		w.run("node --input-type=module --eval", script,
			file(testenv.Root(t), "report", "testdata", "editor.mjs"), file(playwright, "index.mjs"), chromium, address, which)
	}
	address, kill := w.edit("a.wav")
	visit(address, "first")
	kill()
	address, kill = w.edit("a.wav")
	visit(address, "again")
	kill()

	corrected := w.results("out")
	for name, want := range map[string]string{
		"a.TextGrid":     `(?s)name = "corrected".*mark = "momel".*name = "intsint".*mark = "U".*"<b>&".*floor=70 .*corrections=9`,
		"a/momel.xml":    `id="mml_004" value="1[0-4][^>]* corrected="yes"`,
		"a/intone.xml":   `id="intn_004" type="[^T]"(?s:.*)id="intn_006" type="U"[^>]* corrected="yes"`,
		"a/tobitone.xml": `type="&lt;b&gt;&amp;"[^>]* corrected="yes"`,
		"a/f0.xml":       `value="0" start="1795"[^>]* corrected="yes"`,
		"a.intsint.csv":  `confidence,corrected\n(?s:.*),U,.*,1,1\n`,
	} {
		if !regexp.MustCompile(want).Match(corrected[name]) {
			t.Errorf("no %s in %s:\n%.3000s", want, name, corrected[name])
		}
	}
	w.run("prosody annotate a.wav -o out --format mate,textgrid,csv --floor 70 --force")
	if !reflect.DeepEqual(w.results("out"), corrected) {
		t.Error("--force has changed the corrected outputs")
	}
}

func TestEditorRefusesStrangers(t *testing.T) {
	w := newWorkspace(t, 2)
	w.must(os.WriteFile(w.path("secret.report.html"), []byte("secret"), 0o666))
	address, _ := w.edit("in")
	parsed, err := url.Parse(address)
	w.must(err)
	if parsed.Hostname() != "127.0.0.1" || len(parsed.Path) < 20 {
		t.Fatalf("the address is %s", address)
	}
	const page, edit = "0/0.report.html", "0/0.report/edit"
	for _, c := range []struct {
		address, host, origin, body string
		want                        int
	}{
		{address: address + page, want: http.StatusOK},
		{address: address + page, host: "localhost:9", origin: "http://localhost:9", want: http.StatusOK}, // as through a tunnel
		{address: address + "1/1.report/momel-hum-0.js", want: http.StatusOK},
		{address: "http://" + parsed.Host + "/" + page, want: http.StatusForbidden},
		{address: "http://" + parsed.Host + "/", want: http.StatusForbidden},
		{address: address + page, host: "localhost.example.org", want: http.StatusForbidden},
		{address: address + edit, origin: "http://example.org", body: "{}", want: http.StatusForbidden},
		{address: address + edit, origin: "http://127.0.0.1:9", body: "{}", want: http.StatusForbidden},
		{address: address + "../secret.report.html", want: http.StatusNotFound},
		{address: address + "%2e%2e%2fin/0/0.wav", want: http.StatusNotFound},
		{address: address + "../x.report/edit", body: "{}", want: http.StatusNotFound},
		{address: address + "0/0.report/momel-99.js", want: http.StatusNotFound},
		{address: address + edit, body: strings.Repeat(" ", 20_000), want: http.StatusRequestEntityTooLarge},
		{address: address + edit, body: `{"revision": "old", "action": "undo"}`, want: http.StatusConflict},
		{address: address + edit, body: "[", want: http.StatusBadRequest},
	} {
		request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, c.address, nil)
		w.must(err)
		request.Host = cmp.Or(c.host, request.Host)
		if c.body != "" {
			request.Method = http.MethodPost
			request.Body = io.NopCloser(strings.NewReader(c.body)) // of a length that is not told
		}
		if c.origin != "" {
			request.Header.Set("Origin", c.origin)
		}
		response, err := new(http.Transport).RoundTrip(request)
		w.must(err)
		response.Body.Close()
		if response.StatusCode != c.want {
			t.Errorf("%s from %q to %q: status %d, want %d", c.address, c.origin, c.host, response.StatusCode, c.want)
		}
	}
}
