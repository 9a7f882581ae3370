package phonetic

import (
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// ipaPairs is each IPA symbol outside ASCII followed by its X-SAMPA. A dotted
// circle carries a combining mark, to keep the table legible.
const ipaPairs = "ʈ t` ɖ d` ɳ n` ɽ r` ʂ s` ʐ z` ɻ r\\` ɭ l` ɚ @` ɝ 3` ˞ ` " + `
	ɟ J\  ɡ g   ɢ G\  ʔ ?   ʡ >\  ɓ b_<  ɗ d_<  ʄ J\_<  ɠ g_<  ʛ G\_<  ʘ O\  ǀ |\  ǃ !\  ǂ =\  ǁ |\|\
	ɱ F   ɲ J   ŋ N   ɴ N\  ʙ B\  ʀ R\   ɾ 4    ɺ l\    ɫ 5    ʎ L     ʟ L\  ɬ K   ɮ K\
	ɸ p\  β B   θ T   ð D   ʃ S   ʒ Z    ɕ s\   ʑ z\    ç C    ʝ j\    ɣ G   χ X   ʁ R   ħ X\
	ʕ ?\  ʜ H\  ʢ <\  ɦ h\  ɧ x\  ʍ W    ʋ P    ɹ r\    ɰ M\   ɥ H     ʦ ts  ʣ dz  ʧ tS  ʤ dZ  ʨ ts\  ʥ dz\
	ɨ 1   ʉ }   ɯ M   ɪ I   ʏ Y   ᵻ I\   ᵿ U\   ʊ U     ø 2    ɘ @\    ɵ 8   ɤ 7   ə @
	ɛ E   œ 9   ɜ 3   ɞ 3\  ʌ V   ɔ O    æ {    ɐ 6     ɶ &    ɑ A     ɒ Q
	ˈ "   ˌ %   ː :   ˑ :\  ʰ _h  ʱ _t   ʷ _w   ʲ _j    ˠ _G   ˤ _?\   ⁿ _n  ˡ _l  ʼ _>
	◌̃ ~   ◌̩ =   ◌̍ =   ◌̯ _^  ◌̥ _0  ◌̊ _0   ◌̬ _v   ◌̤ _t    ◌̰ _k   ◌̪ _d    ◌̺ _a  ◌̻ _m  ◌̼ _N  ◌̚ _}
	◌̹ _O  ◌̜ _c  ◌̟ _+  ◌̠ _-  ◌̈ _"  ◌̽ _x   ◌̴ _e   ◌̝ _r    ◌̞ _o   ◌̘ _A    ◌̙ _q  ◌̆ _X  ◌͡ _   ◌͜ _
	˥ _T  ˦ _H  ˧ _M  ˨ _L  ˩ _B  ◌̋ _T   ◌́ _H   ◌̄ _M    ◌̀ _L   ◌̏ _B    ◌̌ _R  ◌̂ _F`

var ipaReplacer = sync.OnceValue(func() *strings.Replacer {
	return strings.NewReplacer(strings.Fields(norm.NFD.String(strings.ReplaceAll(ipaPairs, "◌", "")))...)
})

// fromIPA reads IPA, and so X-SAMPA too, which is IPA wherever they overlap.
func fromIPA(symbol string) (Sound, bool) {
	return fromXSAMPA(transliterate(symbol))
}

func transliterate(ipa string) string {
	if isASCII(ipa) {
		return ipa
	}
	return ipaReplacer().Replace(norm.NFD.String(ipa))
}

func isASCII(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return r >= utf8.RuneSelf })
}
