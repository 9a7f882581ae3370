package xmltext

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding/charmap"

	"github.com/prosody/prosody/internal/text/textfile"
)

// Decode returns a document in UTF-8. Unicode is known by its content, since
// editors save it without mending the declaration. Other text is read in the
// code page that it declares; guessed says that it declares none.
func Decode(data []byte) (text string, guessed bool, err error) {
	if textfile.IsLegacy(data) && bytes.IndexByte(data, 0) < 0 {
		name := declaredEncoding(data)
		page := codePage(name)
		guessed = name == "" || strings.HasPrefix(simplify(name), "utf")
		if page != nil {
			data, err = page.NewDecoder().Bytes(data)
		} else if !guessed {
			err = fmt.Errorf("the encoding %.40q is not supported; save the file as UTF-8", name)
		}
		if err != nil {
			return "", false, err
		}
	}
	text, err = textfile.Decode(data)
	return text, guessed, err
}

// NewDecoder returns a parser of text from [Decode]. It reads no DTD and no external entity.
func NewDecoder(text string) *xml.Decoder {
	d := xml.NewDecoder(strings.NewReader(text))
	d.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return d
}

func declaredEncoding(data []byte) string {
	if !bytes.HasPrefix(data, []byte("<?xml")) {
		return ""
	}
	declaration, _, _ := bytes.Cut(data, []byte(">"))
	_, value, _ := strings.Cut(string(declaration), "encoding")
	value = strings.TrimLeft(value, " =\"'")
	return value[:max(strings.IndexAny(value, `"'`), 0)]
}

func codePage(name string) *charmap.Charmap {
	name = strings.Replace(simplify(name), "cp125", "windows125", 1)
	if name == "latin1" || name == "iso88591" {
		return charmap.Windows1252 // a superset, and what such files usually are
	}
	for _, candidate := range charmap.All {
		if page, ok := candidate.(*charmap.Charmap); ok && simplify(page.String()) == name {
			return page
		}
	}
	return nil
}

func simplify(encoding string) string {
	return strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToLower(encoding))
}
