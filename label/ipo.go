package label

import "slices"

// IPO is a close copy described as the pitch movements of the IPO method.
type IPO struct {
	Movements []Movement
	Phrases   []Phrase
}

// A Movement is the stretch between two consecutive close-copy points.
// Two points with only a pause between them have none.
type Movement struct {
	Start, End float64 // s, the times of the two points
	// Type is 0 (baseline), Ø (topline), 1 to 5 (rises) or A to E (falls),
	// after "&" if it shares its syllable with the movement before.
	Type string
	// Syllable indexes the syllable that carries it, or is -1.
	Syllable int
	// Confidence, from 0 to 1, says how clearly it is of this type. It is 0 where that is not known.
	Confidence float64
}

// A Phrase is a stretch of speech with its declination lines.
type Phrase struct {
	Start, End        float64 // s
	Baseline, Topline Declination
}

// A Declination is a line across a phrase, straight in semitones.
type Declination struct {
	From, To float64 // Hz, at the start and end of the phrase
}

var movements = [...]string{"0", "Ø", "1", "2", "3", "4", "5", "A", "B", "C", "D", "E", "&2", "&3", "&4", "&A", "&C", "&D"}

// IsMovement reports whether a symbol is one of IPO's, with or without an allowed "&".
func IsMovement(symbol string) bool {
	return slices.Contains(movements[:], symbol)
}
