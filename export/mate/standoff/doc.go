// Package standoff reads any MATE stand-off document, whatever its level and
// whoever made it. It follows links such as "word.xml#id(w_1)..id(w_3)" across
// files, and gives an element without times those of what it links to.
//
// Start at [Reader.Load], which returns a [Document]. [Element.Targets] follows a
// link, and [Element.Span] gives an element's time.
//
// It also reads NITE XML, which descends from MATE.
//
// It reads only local files, and never a DTD or an external entity. It puts up
// with the slips in the examples of the MATE guidelines, and notes each as a
// [Problem] of its document.
package standoff
