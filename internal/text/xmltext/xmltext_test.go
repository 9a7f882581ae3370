package xmltext

import (
	"errors"
	"io"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestTextSurvivesAsAttributeAndContent(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.String().Draw(t, "text")
		var out strings.Builder
		w := NewWriter(&out, Declaration)
		w.Start("a").Attr("b", text).Text(text)
		var got struct {
			Attr string `xml:"b,attr"`
			Text string `xml:",chardata"`
		}
		if err := errors.Join(w.Flush(), NewDecoder(out.String()).Decode(&got)); err != nil {
			t.Fatal(err)
		}
		want := strings.Map(func(r rune) rune {
			if r < ' ' && !strings.ContainsRune("\t\n\r", r) || r == 0xFFFE || r == 0xFFFF {
				return '\uFFFD'
			}
			return r
		}, text)
		if got.Attr != want || got.Text != want {
			t.Fatalf("read back %+q, want %+q", got, want)
		}
	})
}

func TestWriterIndentsAndKeepsItsError(t *testing.T) {
	write := func(out io.Writer) error {
		w := NewWriter(out, "")
		w.Start("a").Optional("no", "").Open()
		w.Start("b").Plain("n", []byte("1")).Empty()
		w.End()
		return w.Flush()
	}
	var out strings.Builder
	if err := write(&out); err != nil || out.String() != "<a>\n  <b n=\"1\"/>\n</a>\n" {
		t.Errorf("wrote %q, %v", out.String(), err)
	}
	reader, closed := io.Pipe()
	reader.Close()
	if err := write(closed); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("error %v, want that of the output", err)
	}
}

func TestDecode(t *testing.T) {
	for _, c := range []struct {
		encoding, content, want string
		guessed                 bool
	}{
		{"UTF-8", "é", "é", false},
		{"ISO-8859-1", "\xe9", "é", false},
		{"ISO-8859-1", "é", "é", false},
		{"iso-8859-2", "\xb3", "ł", false},
		{"cp1251", "\xe4", "д", false},
		{"UTF-8", "\xe9", "é", true},
	} {
		prolog := `<?xml version="1.0" encoding='` + c.encoding + `'?>`
		if got, guessed, err := Decode([]byte(prolog + c.content)); got != prolog+c.want || guessed != c.guessed || err != nil {
			t.Errorf("%s %q: got %q, %v, %v", c.encoding, c.content, got, guessed, err)
		}
	}
	if _, _, err := Decode([]byte("<?xml version=\"1.0\" encoding=\"Shift_JIS\"?>\x82\xa0")); err == nil {
		t.Error("an unsupported encoding was read")
	}
}
