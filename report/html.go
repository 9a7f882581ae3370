package report

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html"
	"io"
	"strings"
	"sync"

	"github.com/prosody/prosody/internal/version"
)

//go:embed web/*.html web/*.css web/*.js
var web embed.FS

// A template is what all pages of one kind have in common.
type template struct{ style, body, script string }

var (
	recordingPage = newTemplate("recording", "text", "dom", "search", "sound", "player", "timeline", "strip",
		"waveform", "spectrogram", "pitch", "tiers", "chart", "pointer", "keyboard", "neighbours", "saving", "editing")
	indexPage = newTemplate("index", "text", "dom", "table", "columns")
)

// newTemplate joins a page's modules into one script, each after those it imports,
// because browsers will not import from a disk.
func newTemplate(name string, modules ...string) func() template {
	return sync.OnceValue(func() template {
		var script strings.Builder
		for _, module := range append(modules, name) {
			for line := range strings.Lines(asset(module + ".js")) {
				if !strings.HasPrefix(line, "import ") {
					script.WriteString(line)
				}
			}
		}
		return template{asset("base.css") + asset(name+".css"), asset(name + ".html"), script.String()}
	})
}

func asset(name string) string {
	content, err := web.ReadFile("web/" + name)
	if err != nil {
		panic(err) // the names are constants
	}
	return string(content)
}

// The policy lets the page's own script run, load the parts of its sound and
// reach the editor that served it, and allows nothing else.
const pageHead = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src %s 'strict-dynamic'; style-src %s; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="%s">
<link rel="icon" href="data:,">
<title>%s</title>
<style>%s</style>
</head>
<body>
<noscript>This page needs JavaScript.</noscript>
%s<script type="application/json" id="data">`

// writePage writes a page for its script to fill. The data travel as JSON with
// "<" escaped, and the script only ever sets them as text.
func writePage(w io.Writer, kind func() template, title string, data any) error {
	s := kind()
	title = html.EscapeString(strings.ToValidUTF8(title, "\uFFFD"))
	if _, err := fmt.Fprintf(w, pageHead, digest(s.script), digest(s.style), version.Program, title, s.style, s.body); err != nil {
		return err
	}
	if err := json.NewEncoder(w).Encode(data); err != nil {
		return err
	}
	_, err := fmt.Fprintf(w, "</script>\n<script type=\"module\">%s</script>\n</body>\n</html>\n", s.script)
	return err
}

func digest(source string) string {
	sum := sha256.Sum256([]byte(source))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
