package chat

import (
	"cmp"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/prosody/prosody/export/internal/findings"
	"github.com/prosody/prosody/transcript"
)

// bulletMark is on both sides of a time bullet.
const bulletMark = "\x15"

// itemPattern matches a bullet, a code in square brackets, an edge of a group, or a word or mark.
var itemPattern = regexp.MustCompile(`[\x15•·][^\x15•·\pL]*\d[\x15•·]|\x15[^\x15]*\x15|\[[^\]]*\]|\+<|[<>]|[^\s\pZ\x15\[<>]+`)

// items yields the parts of a tier, with commas and final marks apart from the words that they touch.
func items(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, item := range itemPattern.FindAllString(text, -1) {
			word := strings.TrimRight(item, ",.?!")
			if item[0] == '+' || !hasLetter(word) {
				word = item
			}
			if !yield(word) || word != item && !yield(item[len(word):]) {
				return
			}
		}
	}
}

var bulletPattern = regexp.MustCompile(`^(?:\x15(?:%\w+:"[^"]*"_)?|[•·])?(\d+)_(\d+)-?[\x15•·]?$`)

// bullet reads a time bullet, in the present form or the older one that names the recording.
func (p *parser) bullet(l line, item string) (span transcript.Span, isBullet bool) {
	times := bulletPattern.FindStringSubmatch(item)
	if times == nil {
		isBullet = strings.HasPrefix(item, bulletMark)
		if isBullet && !strings.Contains(item, "%") {
			p.faults.Addf(l.number, "the bullet %.30q is not START_END in milliseconds, and is not used", strings.Trim(item, bulletMark))
		}
		return span, isBullet
	}
	span, err := findings.Milliseconds(times[1], times[2])
	if err != nil {
		p.faults.Addf(l.number, "a bullet is not used, as %v", err)
	}
	return span, true
}

// A slot is a place that an item of %mor may fill.
type slot struct {
	tokens transcript.Range
	kind   transcript.Kind
}

// A mainTier is the tokens of an utterance, as they are read.
type mainTier struct {
	tokens   []transcript.Token
	open     []int            // the first token of each group that has yet to end
	scope    transcript.Range // what a code in square brackets would apply to
	retraced []transcript.Range
	replaced map[int]transcript.Range // by its first token
}

// mainTier adds the tokens of an utterance, and returns it with the slots for its morphology.
func (p *parser) mainTier(l line) (u transcript.Unit, slots []slot) {
	m := mainTier{replaced: map[int]transcript.Range{}}
	var text strings.Builder
	rest := l.text
	for item := range items(l.text) {
		before, after, _ := strings.Cut(rest, item)
		text.WriteString(before)
		rest = after
		if span, isBullet := p.bullet(l, item); isBullet {
			u.Span = u.Union(span)
		} else {
			text.WriteString(item)
			m.take(item)
		}
	}
	u.Speaker = l.name[1:]
	u.Text = strings.Join(strings.Fields(text.String()+rest), " ")
	u.First = len(p.Tokens)
	for _, token := range m.tokens {
		token.Speaker = u.Speaker
		if token.Kind == transcript.Punctuation && strings.ContainsAny(token.Text, ".?!") {
			u.Type = token.Text
		}
		p.Tokens = append(p.Tokens, token)
	}
	u.Limit = len(p.Tokens)
	return u, m.slots(p.Tokens[u.First:], u.First)
}

// take adds an item of the main tier: a token, an edge of a group, or a code that applies to the scope before it.
func (m *mainTier) take(item string) {
	code := strings.TrimSpace(strings.Trim(item, "[]"))
	switch {
	case item == "<":
		m.open = append(m.open, len(m.tokens))
	case item == ">":
		if last := len(m.open) - 1; last >= 0 {
			m.scope = transcript.Range{First: m.open[last], Limit: len(m.tokens)}
			m.open = m.open[:last]
		}
	case item[0] != '[':
		m.scope = transcript.Range{First: len(m.tokens), Limit: len(m.tokens)}
		if token := tokenOf(item); token.Kind != "" {
			m.tokens = append(m.tokens, token)
			m.scope.Limit++
		}
	case m.scope.First == m.scope.Limit:
	case slices.Contains([]string{"/", "//", "///", "/-", "/?"}, code):
		m.retraced = append(m.retraced, m.scope)
	case code == "e":
		m.replaced[m.scope.First] = m.scope
		m.tokens[m.scope.First].Replacement = ""
	case strings.HasPrefix(code, ":"):
		// With two colons it is a real word, which keeps its own analysis.
		m.tokens[m.scope.First].Replacement = strings.TrimLeft(code, ": ")
		if !strings.HasPrefix(code, "::") {
			m.replaced[m.scope.First] = m.scope
		}
	}
}

// slots marks the retraced tokens, and returns the slots of the others. The offset is the first token's index in the transcript.
func (m *mainTier) slots(tokens []transcript.Token, offset int) (slots []slot) {
	depth := make([]int, len(tokens)+1)
	for _, r := range m.retraced {
		depth[r.First]++
		depth[r.Limit]--
	}
	next := 0
	for i := range tokens {
		depth[i+1] += depth[i]
		tokens[i].Retraced = depth[i] > 0
		if tokens[i].Retraced || i < next {
			continue
		}
		said := tokens[i : i+1]
		next = i + 1
		if m.replaced[i].Limit > 0 {
			said = nil
			next = m.replaced[i].Limit
			for item := range items(tokens[i].Replacement) {
				said = append(said, tokenOf(item))
			}
		}
		for _, token := range said {
			slots = append(slots, slot{transcript.Range{First: offset + i, Limit: offset + next}, token.Kind})
		}
	}
	return slots
}

// tokenOf returns a word without its markup. It has no Kind if the item is a pause, a linker or the like.
func tokenOf(item string) transcript.Token {
	item = strings.Trim(item, "“”‹›〔〕")
	token := func(kind transcript.Kind, text string) transcript.Token {
		return transcript.Token{Kind: kind, Text: cmp.Or(plain(text), text)}
	}
	word, form, _ := strings.Cut(item, "@")
	switch {
	case item == "":
		return transcript.Token{}
	case strings.Trim(item, ",„‡;") == "" || strings.Trim(item, `+/".?!`) == "" && strings.ContainsAny(item, ".?!"):
		return transcript.Token{Kind: transcript.Punctuation, Text: item}
	case !hasLetter(item) || item[0] == '+' || strings.HasPrefix(item, "&{") || strings.HasPrefix(item, "&}"):
		return transcript.Token{}
	case strings.HasPrefix(item, "&=") || strings.HasPrefix(item, "&*"):
		return transcript.Token{Kind: transcript.Noise, Text: item[2:]}
	case strings.HasPrefix(item, "&-"):
		return token(transcript.Filler, word[2:])
	case item[0] == '&':
		return token(transcript.Fragment, strings.TrimLeft(word, "&+~"))
	case item[0] == '0':
		return token(transcript.Omitted, strings.TrimLeft(word, "0*"))
	case form == "" && (word == "xxx" || word == "yyy" || word == "www"):
		return token(transcript.Untranscribed, word)
	}
	return token(transcript.Word, word)
}

func hasLetter(text string) bool { return strings.ContainsFunc(text, unicode.IsLetter) }

// plain drops the marks of shortening, lengthening, stress, pitch and overlap.
func plain(word string) string {
	word, _, _ = strings.Cut(word, "$")
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune("():^ˈˌ↑↓⇗↗→↘⇘⌈⌉⌊⌋°∆∇⁎☺♋∬§◉▔▁≈≋∙↫≠∾⁑⁇∞", r) || unicode.IsControl(r) {
			return -1
		}
		return r
	}, word)
}
