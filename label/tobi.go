package label

// ToBI is a tone tier and a break-index tier.
type ToBI struct {
	Tones  []ToBITone // in time order
	Breaks []Break    // in time order

	// DraftTones and DraftBreaks mark a tier made by this package, not by people.
	DraftTones, DraftBreaks bool
}

// A ToneClass is the function of a symbol on the tone tier.
type ToneClass string

// The classes, named as in MATE.
const (
	PitchAccent  ToneClass = "pitaccent"
	PhraseAccent ToneClass = "phraccent"
	BoundaryTone ToneClass = "boundtone" // also a joined symbol such as L-H%
	PeakTarget   ToneClass = "target"    // > and <: MATE's EarlyF0 and LateF0
	F0Range      ToneClass = "f0range"   // HiF0
	Repair       ToneClass = "repair"    // %r
	OtherTone    ToneClass = "other"     // a label that shows no class
)

// A ToBITone is one symbol on the tone tier.
type ToBITone struct {
	Time  float64 // s
	Type  string  // as it is written on the tier
	Class ToneClass
	// Syllable and Word index what carries the tone, or are -1.
	Syllable, Word int
	// Confidence, from 0 to 1, says how clearly the speech calls for a drafted
	// label. It is 0 where that is not known.
	Confidence float64
}

// A Break is the break index at the end of a word.
type Break struct {
	Time float64 // s
	Type string  // as it is written on the tier
	Word int     // index of the word that it ends, or -1
	// Confidence is as for a [ToBITone].
	Confidence float64
}

// WithoutDrafts returns people's tiers, or nil if there are none. Its receiver may be nil.
func (t *ToBI) WithoutDrafts() *ToBI {
	if t == nil || t.DraftTones && t.DraftBreaks {
		return nil
	}
	own := new(ToBI)
	if !t.DraftTones {
		own.Tones = t.Tones
	}
	if !t.DraftBreaks {
		own.Breaks = t.Breaks
	}
	return own
}
