package standoff

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"strings"

	"github.com/prosody/prosody/internal/text/xmltext"
)

// Limits on one document, far above real use.
const (
	maxDepth      = 256
	maxElements   = 10_000_000 // 27 hours of frames
	maxAttributes = 256
)

// A parser builds the elements of a document. It uses raw tokens, which keep
// prefixes that no namespace declares, and so has to match the tags itself.
type parser struct {
	*Document
	text    string
	decoder *xml.Decoder
	open    []openElement
	prose   []byte
	isMixed bool              // some element has both text and children
	names   map[string]string // so that each name is stored once
}

type openElement struct {
	*Element
	text []byte
}

func (d *Document) parse(text string, entities map[string]string) error {
	d.Elements = nil
	d.top = nil
	d.byID = map[string]*Element{}
	p := &parser{Document: d, text: text, decoder: xmltext.NewDecoder(text), names: map[string]string{}}
	p.decoder.Entity = entities
	for {
		line, _ := p.decoder.InputPos()
		offset := p.decoder.InputOffset()
		token, err := p.decoder.RawToken()
		if errors.Is(err, io.EOF) {
			return p.finish()
		}
		if err != nil {
			return p.syntaxProblem(err)
		}
		if err := p.take(token, line, offset); err != nil {
			return err
		}
	}
}

func (p *parser) take(token xml.Token, line int, offset int64) error {
	switch token := token.(type) {
	case xml.StartElement:
		if hasJoinedAttributes(p.text[offset:p.decoder.InputOffset()]) {
			p.note(p.problem(line, "not well-formed: put a space between the attributes"))
		}
		return p.start(token, line)
	case xml.EndElement:
		return p.end(p.name(token.Name), line)
	case xml.CharData:
		p.addText(token, line)
	case xml.Directive:
		declareEntities(p.decoder.Entity, string(token))
	case xml.ProcInst:
		if token.Target == "xml" && offset > 0 {
			p.note(p.problem(line, "not well-formed: the XML declaration must be at the very start"))
		}
	}
	return nil
}

func (p *parser) start(tag xml.StartElement, line int) error {
	switch {
	case len(p.open) == maxDepth:
		return p.problem(line, "elements are nested more than %d deep, which is the limit", maxDepth)
	case len(p.Elements) == maxElements:
		return p.problem(line, "more than %d elements, which is the limit; split the recording", maxElements)
	case len(tag.Attr) > maxAttributes:
		return p.problem(line, "more than %d attributes, which is the limit", maxAttributes)
	}
	e := &Element{Name: p.name(tag.Name), Line: line, Document: p.Document, order: len(p.Elements), from: int32(len(p.prose))}
	if len(p.Elements) == 0 {
		p.isNITE = isNITERoot(e.Name, tag.Attr)
	}
	p.setAttributes(e, tag.Attr)
	if len(p.open) > 0 {
		e.Parent = p.open[len(p.open)-1].Element
		e.Parent.Children = append(e.Parent.Children, e)
	} else {
		p.top = append(p.top, e)
		if len(p.top) == 2 {
			p.note(e.Errorf("not well-formed: no root element; put one around the whole list"))
		}
	}
	p.Elements = append(p.Elements, e)
	p.open = append(p.open, openElement{Element: e})
	return nil
}

func (p *parser) setAttributes(e *Element, attributes []xml.Attr) {
	e.attributes = make([]attribute, 0, len(attributes))
	for _, a := range attributes {
		name := p.name(a.Name)
		if name == "ID" || name == "HREF" { // as the guidelines write them for coreference
			name = strings.ToLower(name)
		}
		if usual := niteNames[name]; p.isNITE && usual != "" {
			if _, given := e.Lookup(usual); given {
				continue
			}
			name = usual
		}
		if p.isNITE && (name == "start" || name == "end") && isNoTime(a.Value) {
			continue
		}
		if _, repeated := e.Lookup(name); repeated {
			p.note(e.Errorf("not well-formed: the attribute %.40s is given twice", name))
			continue
		}
		e.attributes = append(e.attributes, attribute{name, a.Value})
	}
	if id := e.Attr("id"); id != "" {
		if first := p.byID[id]; first != nil {
			p.note(e.Errorf("duplicate id %.40q, first used on line %d; ids must be unique", id, first.Line))
		} else {
			p.byID[id] = e
		}
	}
}

func (p *parser) end(name string, line int) error {
	if len(p.open) == 0 {
		return p.problem(line, "not well-formed: </%.40s> closes nothing", name)
	}
	e := p.open[len(p.open)-1]
	if e.Name != name {
		return p.problem(line, "not well-formed: <%.40s> on line %d is closed by </%.40s>", e.Name, e.Line, name)
	}
	e.Text = string(bytes.TrimSpace(e.text))
	e.to = int32(len(p.prose))
	p.isMixed = p.isMixed || e.Text != "" && len(e.Children) > 0
	p.open = p.open[:len(p.open)-1]
	return nil
}

func (p *parser) addText(text []byte, line int) {
	visible := bytes.TrimLeft(text, " \t\r\n")
	if len(p.open) > 0 {
		p.prose = append(p.prose, text...)
		if e := &p.open[len(p.open)-1]; len(e.text) > 0 || len(visible) > 0 {
			e.text = append(e.text, text...)
		}
	} else if len(visible) > 0 {
		line += bytes.Count(text[:len(text)-len(visible)], []byte("\n"))
		p.noteOnce(p.problem(line, "not well-formed: text outside the root element"))
	}
}

func (p *parser) finish() error {
	if len(p.open) > 0 {
		e := p.open[len(p.open)-1]
		return e.Errorf("not well-formed: <%.40s> is never closed; is the file cut short?", e.Name)
	}
	if len(p.Elements) == 0 {
		return p.problem(1, "not XML: it has no elements")
	}
	if p.isMixed {
		p.Document.prose = string(p.prose)
	}
	return nil
}

func (p *parser) name(n xml.Name) string {
	name := n.Local
	if n.Space != "" {
		name = n.Space + ":" + name
	}
	if known, ok := p.names[name]; ok {
		return known
	}
	p.names[name] = name
	return name
}

func (p *parser) syntaxProblem(err error) *Problem {
	line, _ := p.decoder.InputPos()
	message := err.Error()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		line = syntax.Line
		message = syntax.Msg
	}
	if strings.Contains(message, "entity") {
		return p.problem(line, "not well-formed: %.80s; write & as &amp;, and use no external or nested entities", message)
	}
	return p.problem(line, "not well-formed: %.80s", message)
}

// hasJoinedAttributes reports a fault in a start tag that package xml lets pass.
func hasJoinedAttributes(tag string) bool {
	var quote byte
	for i := range len(tag) - 1 {
		switch c := tag[i]; {
		case quote == 0 && (c == '"' || c == '\''):
			quote = c
		case c == quote:
			if next := tag[i+1]; next > ' ' && next != '/' && next != '>' {
				return true
			}
			quote = 0
		}
	}
	return false
}

// declareEntities takes from a DOCTYPE the entities that are short, plain text.
// Those cannot reach outside the file or multiply it.
func declareEntities(entities map[string]string, doctype string) {
	if !strings.Contains(doctype, "<!ENTITY") {
		return
	}
	declaration := regexp.MustCompile(`<!ENTITY\s+([\w.-]+)\s+(?:"([^"&<%]{0,64})"|'([^'&<%]{0,64})')\s*>`)
	for _, match := range declaration.FindAllStringSubmatch(doctype, -1) {
		entities[match[1]] = match[2] + match[3]
	}
}
