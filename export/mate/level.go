package mate

import "strconv"

// A level is a type of element that has a file to itself.
type level struct {
	element  string
	idPrefix string
}

var (
	f0Level          = level{"f0", "f0"}
	momelLevel       = level{"momel", "mml"}
	intoneLevel      = level{"intone", "intn"}
	closeCopyLevel   = level{"closecopy", "clscopy"}
	pitmoveLevel     = level{"pitmove", "pitm"}
	declinationLevel = level{"declination", "dcl"}
	phoneLevel       = level{"phone", "phn"}
	syllableLevel    = level{"syllable", "sllbl"}
	wordLevel        = level{"word", "wrd"}
	toneLevel        = level{"tobitone", "tbtn"}
	targetLevel      = level{"target", "trgt"}
	f0RangeLevel     = level{"f0range", "f0rng"}
	repairLevel      = level{"repair", "rpr"}
	breakLevel       = level{"breakindex", "brkndx"}
	tierLevel        = level{"tier", "tier"}
)

var (
	segmentLevels = [...]level{phoneLevel, syllableLevel, wordLevel}
	allLevels     = [...]level{
		f0Level, momelLevel, intoneLevel, closeCopyLevel, pitmoveLevel, declinationLevel,
		phoneLevel, syllableLevel, wordLevel, toneLevel, targetLevel, f0RangeLevel, repairLevel, breakLevel, tierLevel,
	}
)

// The files that are not levels.
const (
	crossLevelFile = "xlink.xml"
	resourceFile   = "reso.xml"
)

func (l level) file() string { return l.element + ".xml" }

// appendID appends the id of an element, given its index from 0.
func appendID(dst []byte, prefix string, index int) []byte {
	dst = append(append(dst, prefix...), '_')
	for width := 100; index+1 < width; width /= 10 {
		dst = append(dst, '0')
	}
	return strconv.AppendInt(dst, int64(index+1), 10)
}

// A link points at the elements [first:limit] of a level, or at nothing if there are none.
type link struct {
	level        level
	first, limit int
	text         string // in place of the level's own file and ids
}

// one links to the element at an index, or to nothing if the index is -1.
func (l level) one(index int) link { return l.from(max(index, 0), index+1) }

func (l level) from(first, limit int) link { return link{level: l, first: first, limit: limit} }

func (l link) isEmpty() bool { return l.first >= l.limit }

func (l link) appendTo(dst []byte) []byte {
	dst = append(append(dst, l.level.element...), ".xml#id("...)
	dst = appendID(dst, l.level.idPrefix, l.first)
	if l.limit > l.first+1 {
		dst = appendID(append(dst, ")..id("...), l.level.idPrefix, l.limit-1)
	}
	return append(dst, ')')
}
