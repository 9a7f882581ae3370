package phonetic

import (
	"slices"
	"strings"
)

// brackets are what aligners put round the name of something that is no word,
// as in <p:>, [SIL], {NS}, !SENT_START, #SP# and _SPACE_.
const brackets = "<>[]{}()!#_+*@.:/- "

// IsPause reports whether a label on a tier of phones marks a silence or a noise.
func IsPause(label string) bool {
	if label == "@" { // SAMPA's schwa, though laughter among SPPAS's words
		return false
	}
	return IsGap(label) || slices.Contains([]string{
		"br", "lg", "ls", "cg", "ns", "nsn", "gb", "skip", "noise", "vocnoise", "laugh", "silence", "iver",
	}, strings.ToLower(label))
}

// IsGap is like [IsPause] for words and syllables, where "noise" is a word.
func IsGap(label string) bool {
	label = strings.ToLower(strings.TrimSpace(label))
	if slices.Contains([]string{"", "#", "+", "*", "@", "@@", "_", "-", ".", Pause, "<", ">", "h#", "sil", "sp", "pau", "silb", "sile"}, label) {
		return true
	}
	name := strings.Trim(label, brackets)
	return name != label && len(name) > 1 && slices.Contains([]string{
		"sil", "silence", "sp", "pau", "pause", "eps", "space", "uttend", "sent_start", "sent_end", "enter", "exit",
		"b_trans", "e_trans", "turn", "iver", "nib", "usb", "noise", "vocnoise", "ns", "br", "breath", "lg", "laugh",
		"laughter", "ls", "cg", "cough",
	}, name) || slices.Contains([]string{"<p:>", "<p>", "<s>", "</s>"}, label)
}

// isUntranscribed reports whether a phone stands for a word that was not in
// the aligner's dictionary.
func isUntranscribed(label string) bool {
	return slices.Contains([]string{"spn", "<unk>", "[unk]", "dummy", "fp"}, strings.ToLower(label))
}
