package mate

import (
	"slices"
	"strings"

	"github.com/prosody/prosody/export/mate/standoff"
)

// nameOf returns an element's name, with the prefix that a document of coreference may leave out.
func nameOf(e *standoff.Element) string {
	root := e.Document.Elements[0].Name
	if strings.HasPrefix(root, "coref") && slices.Contains([]string{"de", "seg", "link", "anchor", "universe", "ue"}, e.Name) {
		return "coref:" + e.Name
	}
	return e.Name
}

// references lists, for each element of the level of communication problems, what its attributes must point at.
var references = map[string][]struct{ attribute, targets string }{
	"comprob":   {{"wref", "w word"}, {"uref", "u utt"}, {"vtype", "vtype"}, {"caused_by", "comprob"}},
	"note":      {{"wref", "w word"}, {"uref", "u utt"}},
	"vtype":     {{"instance_of", "guideline"}, {"alternative_instances", "guideline"}},
	"guideline": {{"aspect", "aspect"}, {"subsumed_by", "guideline"}},
}

// checkDialogue checks the links of dialogue acts, coreference and communication problems.
func (v *validator) checkDialogue(e *standoff.Element) {
	for _, r := range references[e.Name] {
		targets, err := e.References(r.attribute)
		v.report(err)
		if len(targets) == 0 {
			continue
		}
		for _, target := range [...]*standoff.Element{targets[0], targets[len(targets)-1]} {
			if allowed := strings.Fields(r.targets); !slices.Contains(allowed, target.Name) {
				v.report(e.Errorf("%s points at a <%.40s>; point it at the level %s", r.attribute, target.Name, oneOf(allowed)))
			} else if target == e {
				v.report(e.Errorf("%s points at this very <%s>; point it at another", r.attribute, e.Name))
			}
		}
	}
	switch nameOf(e) {
	case "comprob":
		if e.Attr("wref")+e.Attr("uref") == "" {
			v.report(e.Errorf("<comprob> points at nothing that was said; give it wref or uref"))
		}
		if e.Attr("vtype")+e.Attr("temp") == "" {
			v.report(e.Errorf("<comprob> has no type of violation; give it vtype, or temp for the time being"))
		}
	case "segment":
		if ruleFor(e).attributes != nil && e.Attr("href") == "" && !hasOwnTime(e) && !isOurs(e.Document) {
			v.report(e.Errorf("<segment> has no words; give it an href to them"))
		}
	case "coref:link":
		v.checkAnchors(e)
	case "coref:anchor":
		if e.Parent == nil || nameOf(e.Parent) != "coref:link" {
			v.report(e.Errorf("<%s> is outside any link; put it inside one", e.Name))
		}
	case "coref:universe":
		if _, err := e.References("modifies"); err != nil {
			v.report(err)
		}
	}
}

func (v *validator) checkAnchors(link *standoff.Element) {
	if !slices.ContainsFunc(link.Children, func(e *standoff.Element) bool { return nameOf(e) == "coref:anchor" }) {
		v.report(link.Errorf("<%s> has no anchor; add one that points at the antecedent", link.Name))
	}
	own, _ := link.Targets() // a broken link is reported by itself
	for _, anchor := range link.Children {
		if targets, _ := anchor.Targets(); len(own) > 0 && slices.Contains(targets, own[0]) {
			v.report(anchor.Errorf("<%s> points at the same expression as its link; point it at the antecedent", anchor.Name))
		}
	}
}
