// Package dtd holds the document type definitions of the MATE levels, and
// reads their attribute lists so that validation needs no second copy.
package dtd

import (
	_ "embed" // for the definitions
	"regexp"
	"strings"
)

// The text of each definition.
var (
	//go:embed prosody.dtd
	Prosody string
	//go:embed crosslevel.dtd
	CrossLevel string
	//go:embed morphosyntax.dtd
	Morphosyntax string
	//go:embed dialogue.dtd
	Dialogue string
)

// Inline returns a document type declaration that carries one of this package's
// definitions inside it, where XML allows no parameter entities.
func Inline(root, definition string) string {
	entity := regexp.MustCompile(`<!ENTITY % (\w+) "([^"]*)">\n`)
	for _, match := range entity.FindAllStringSubmatch(definition, -1) {
		definition = strings.NewReplacer(match[0], "", "%"+match[1]+";", match[2]).Replace(definition)
	}
	return "<!DOCTYPE " + root + " [\n" + definition + "]>\n"
}

// An Attribute is one line of an attribute list.
type Attribute struct {
	Name     string
	Values   []string // nil if any text will do
	Numeric  bool
	IsName   bool // an id that must be an XML name
	Required bool
}

// Attributes returns the attributes of each element in one of this package's
// definitions. It is no general parser of DTDs.
func Attributes(definition string) map[string][]Attribute {
	list := regexp.MustCompile(`<!ATTLIST ([\w:]+)([^>]*)>`)
	line := regexp.MustCompile(`(\w+) +(\([^)]*\)|\S+) +#(REQUIRED|IMPLIED)`)
	elements := map[string][]Attribute{}
	for _, element := range list.FindAllStringSubmatch(definition, -1) {
		for _, field := range line.FindAllStringSubmatch(element[2], -1) {
			a := Attribute{Name: field[1], Numeric: field[2] == "%number;", IsName: field[2] == "ID", Required: field[3] == "REQUIRED"}
			if strings.HasPrefix(field[2], "(") {
				a.Values = strings.Split(strings.Trim(field[2], "()"), "|")
			}
			elements[element[1]] = append(elements[element[1]], a)
		}
	}
	return elements
}
