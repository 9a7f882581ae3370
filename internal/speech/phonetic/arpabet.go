package phonetic

import "strings"

// arpabet has the CMU dictionary's symbols and those that TIMIT and Buckeye add.
var arpabet = pairs("er 3` axr @` " + `
	aa A   ae {   ah V   ao O   aw aU  ax @   ay aI  eh E   ey eI  ih I   ix 1   iy i
	ow oU  oy OI  uh U   uw u   ux }   ax-h @_0      el l=  em m=  en n=  eng N=
	b b    ch tS  d d    dh D   dx 4   f f    g g    h h    hh h   hv h\  jh dZ  k k
	l l    m m    n n    ng N   nx 4~  p p    q ?    r r\   s s    sh S   t t    th T
	tq ?   v v    w w    wh W   y j    z z    zh Z`)

// closures are TIMIT's labels for silence that belongs to a consonant.
var closures = pairs(`bcl b_}  dcl d_}  gcl g_}  pcl p_}  tcl t_}  kcl k_}  epi ...`)

// reduced are the vowels that a stress digit of 0 makes into other vowels.
var reduced = pairs("ah @  er @`")

func fromARPAbet(symbol string) (Sound, bool) {
	symbol, stress := cutStressDigit(strings.ToLower(symbol))
	if sampa, ok := closures[symbol]; ok {
		return Sound{SAMPA: sampa, Known: true, Class: Closure}, true
	}
	sampa := arpabet[symbol]
	if schwa, ok := reduced[symbol]; ok && stress == Unstressed {
		sampa = schwa
	}
	sound, ok := fromXSAMPA(sampa)
	sound.Stress = stress
	return sound, ok && (sound.Syllabic || stress == Unmarked)
}

func cutStressDigit(symbol string) (string, Stress) {
	for digit, stress := range []Stress{Unstressed, Primary, Secondary} {
		if last := len(symbol) - 1; last > 0 && symbol[last] == '0'+byte(digit) {
			return symbol[:last], stress
		}
	}
	return symbol, Unmarked
}

// pairs makes a table of a list in which each key is followed by its value.
func pairs(list string) map[string]string {
	words := strings.Fields(list)
	table := make(map[string]string, len(words)/2)
	for i := 0; i < len(words); i += 2 {
		table[words[i]] = words[i+1]
	}
	return table
}
