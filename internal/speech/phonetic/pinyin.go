package phonetic

import "strings"

var pinyinInitials = pairs("zh ts`  ch ts`_h  sh s`  r z` " + `
	b p  p p_h  m m  f f   d t   t t_h    n n   l l   g k   k k_h  h x
	j ts\  q ts\_h   x s\  z ts  c ts_h   s s   y j   w w`)

// pinyinFinals writes ü as v, and the apical vowels as ii and iii, as aligners do.
var pinyinFinals = pairs("er @`  iii z`= " + `
	a a    o o    e 7     ai aI    ei eI    ao aU   ou oU   an an    en @n    ang aN  eng @N  ong UN
	i i    ia ja  ie jE   iao jaU  iu joU   iou joU ian jEn in in    iang jaN ing iN  iong jUN  ii z=
	u u    ua wa  uo wo   uai waI  ui weI   uei weI uan wan un w@n   uen w@n  uang waN  ueng w@N
	v y    ve HE  ue HE   van HEn  vn yn`)

// fromPinyin reads an initial, or a final with its tone number.
func fromPinyin(symbol string) (Sound, bool) {
	if sampa, ok := pinyinInitials[symbol]; ok {
		return fromXSAMPA(sampa)
	}
	final := strings.TrimRight(symbol, "12345")
	sampa, ok := pinyinFinals[final]
	if !ok || len(symbol) != len(final)+1 {
		return Sound{}, false
	}
	return Sound{SAMPA: sampa + "_" + symbol[len(final):], Known: true, Class: Vowel, Syllabic: true}, true
}

func fromTonelessPinyin(symbol string) (Sound, bool) {
	if sampa, ok := pinyinFinals[symbol]; ok {
		return Sound{SAMPA: sampa, Known: true, Class: Vowel, Syllabic: true}, true
	}
	return fromPinyin(symbol)
}

// isTonelessPinyin reports whether a tier is all initials, each before a final, and
// has a final that only pinyin would: one with a nasal, or v between two consonants.
func isTonelessPinyin(symbols []string) bool {
	isInitial := func(i int) bool { return i >= 0 && i < len(symbols) && pinyinInitials[bare(symbols[i])] != "" }
	distinctive := false
	for i, label := range symbols {
		switch symbol := bare(label); {
		case isInitial(i) && i+1 < len(symbols) && pinyinFinals[bare(symbols[i+1])] != "":
		case pinyinFinals[symbol] != "":
			betweenInitials := isInitial(i-1) && isInitial(i+1)
			if strings.Contains(symbol, "n") || symbol == "iii" || symbol == "v" && betweenInitials {
				distinctive = true
			}
		case !IsPause(symbol) && !isUntranscribed(symbol):
			return false
		}
	}
	return distinctive
}
