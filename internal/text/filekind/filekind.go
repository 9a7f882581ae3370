// Package filekind names what a file is from its first bytes, for a message that
// refuses it and to tell transcripts apart. The table marks decides, and [Of] reads it.
package filekind

import (
	"regexp"
	"sync"

	"github.com/prosody/prosody/internal/text/textfile"
)

// The kinds that callers tell apart.
const (
	Recording = "a recording"
	CHAT      = "a CHAT transcript"
	CoNLLU    = "a CoNLL-U file"
	NITE      = "NITE XML"
)

// marks are what a file of each kind starts with. The earlier of two that fit is the more exact.
var marks = []struct{ pattern, kind string }{
	{`version https://git-lfs`, "a Git LFS pointer"},
	{`(?s)(File type = )?"?ooTextFile.*TextGrid|ooBinaryFile.TextGrid`, "a Praat TextGrid"},
	{`(File type = )?"?oo(Text|Binary)File`, "a Praat object"},
	{`(?s)<.*<ANNOTATION_DOCUMENT`, "an ELAN document"},
	{`(?is)(<\?xml[^>]*>\s*)?<(!doctype html|html)`, "a web page"},
	{`(?s)<.*(\snite:\w+=|xmlns:nite)|(<.*)?<(nite:|timed_unit_stream|move_stream)`, NITE},
	{`<[?!\w]`, "XML"},
	{`@(UTF8|Begin|PID)`, CHAT},
	{`# (sent_id|newdoc|text|global\.columns)`, CoNLLU},
	{`WEBVTT|\d+\s+\d+:\d\d:\d\d[,.]\d+ -->`, "a file of subtitles"},
	{`SPEAKER \S+ \d+ [\d.]+ [\d.]+ <NA>`, "an RTTM file of speaker turns"},
	{`\{\\rtf`, "an RTF document"},
	{`\{\s*"|\[\s*[{\[]`, "JSON"},
	{`PK\x03\x04`, "a ZIP archive, as Excel, Word, NumPy's .npz and PyTorch save"},
	{`\x1f.\x08`, "a gzip archive"},
	{`%PDF`, "a PDF document"},
	{`.NUMPY`, "a NumPy array"},
	{`PAR1`, "a Parquet table"},
	{`MATLAB \d`, "a MATLAB file"},
	{`.PNG|(?s:.{6})JFIF`, "a picture"},
	{`\x00\x05\x16\x07`, "a file of macOS's metadata"},
	{`RIFF|fLaC|OggS|ID3|NIST_1A`, Recording},
}

var patterns = sync.OnceValue(func() (compiled []*regexp.Regexp) {
	for _, mark := range marks {
		compiled = append(compiled, regexp.MustCompile(`\A\s*(?:`+mark.pattern+`)`))
	}
	return compiled
})

// Of returns what a file is, such as "a web page", given its start; or "" if it is nothing well known.
func Of(head []byte) string {
	const enough = 1024 // bytes
	head = head[:min(len(head), enough)]
	if text, err := textfile.Decode(head); err == nil {
		head = []byte(text)
	}
	for i, pattern := range patterns() {
		if pattern.Match(head) {
			return marks[i].kind
		}
	}
	return ""
}
