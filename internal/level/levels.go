package level

// All is every level, in the order of a recording's tables.
var All = []*Level{
	Targets, Tones, CloseCopy, Movements, declinations, ToBITones, Breaks, // melody.go
	Syllables, vowels, Words, Phones, // segments.go
	Corrections,                      // tiers.go
	utterances, acts, tokens, morphs, // transcript.go
}

// KindOf returns the kind of the columns that have a name, which is Number for one that no level has.
func KindOf(column string) Kind {
	for _, l := range All {
		for _, c := range l.Columns {
			if c.Name == column {
				return c.Kind
			}
		}
	}
	return Number
}
