package query

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind int

const (
	endToken    tokenKind = iota
	wordToken             // a name, keyword, field or number
	stringToken           // without its quotes
	signToken             // an operator or punctuation
)

type token struct {
	kind   tokenKind
	text   string
	offset int // in bytes
}

// is reports whether a token is a keyword or a sign, and not quoted.
func (t token) is(text string) bool { return t.kind != stringToken && t.text == text }

// signs has the longer ones first.
var signs = [...]string{"!=", "!~", "<=", ">=", "==", "=", "~", "<", ">", "(", ")", ","}

// lex returns the tokens of a query, ending with an endToken. Strings have no
// escapes, so that patterns keep their backslashes.
func lex(source string) ([]token, error) {
	var tokens []token
	for rest := source; ; {
		rest = strings.TrimLeftFunc(rest, unicode.IsSpace)
		offset := len(source) - len(rest)
		if rest == "" {
			return append(tokens, token{endToken, "", offset}), nil
		}
		t, length := firstToken(rest)
		if length == 0 {
			return nil, errorAt(source, offset, "%s", t.text)
		}
		t.offset = offset
		tokens, rest = append(tokens, t), rest[length:]
	}
}

// firstToken returns a length of 0, and the reason as the text, if there is no token.
func firstToken(text string) (t token, length int) {
	if quote := text[:1]; quote == `"` || quote == "'" {
		content, _, closed := strings.Cut(text[1:], quote)
		if !closed {
			return token{text: "this quote is never closed"}, 0
		}
		return token{kind: stringToken, text: content}, len(content) + 2
	}
	for _, sign := range signs {
		if strings.HasPrefix(text, sign) {
			return token{kind: signToken, text: sign}, len(sign)
		}
	}
	length = len(text) - len(strings.TrimLeftFunc(text, isWordRune))
	if length == 0 {
		r, _ := utf8.DecodeRuneInString(text)
		return token{text: fmt.Sprintf(`unexpected %q; put a symbol such as "H*" in quotes`, r)}, 0
	}
	return token{kind: wordToken, text: text[:length]}, length
}

func isWordRune(r rune) bool {
	return unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) || strings.ContainsRune("_-.:", r)
}

func errorAt(source string, offset int, format string, args ...any) error {
	return fmt.Errorf("column %d: %s", utf8.RuneCountInString(source[:offset])+1, fmt.Sprintf(format, args...))
}
