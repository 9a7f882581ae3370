package phonetic

import (
	"slices"
	"strings"
)

// brackets are what aligners put round the name of something that is no word,
// as in <p:>, [SIL], {NS}, !SENT_START, #SP# and _SPACE_.
const brackets = "<>[]{}()!#_+*@.:/- "

// Labels of silences and noises, in lower case.
var (
	// phonePauses count only on a tier of phones, since some are words too.
	phonePauses = []string{
		"brth", "ssil", "sl", "br", "lg", "ls", "cg", "ns", "nsn", "gb", "skip", "noise", "vocnoise", "laugh", "silence", "iver",
	}
	// gapLabels count on any tier, as they stand.
	gapLabels = []string{
		"", "#", "+", "*", "@", "@@", "_", "-", ".", Pause, "<", ">", "h#", "sil", "sp", "pau", "silb", "sile",
		"<p:>", "<p>", "<s>", "</s>", "<b>", "|", "[*]",
	}
	// bracketedGaps count on any tier, but only within brackets.
	bracketedGaps = []string{
		"sil", "silence", "sp", "pau", "pause", "eps", "space", "uttend", "sent_start", "sent_end", "enter", "exit",
		"b_trans", "e_trans", "turn", "iver", "nib", "usb", "noise", "vocnoise", "ns", "br", "breath", "lg", "laugh",
		"laughter", "ls", "cg", "cough", "sl", "blank", "pad", "star", "vocalized-noise", "silent", "music", "blank_audio",
	}
)

// IsPause reports whether a label on a tier of phones marks a silence or a noise.
func IsPause(label string) bool {
	if label == "@" { // SAMPA's schwa, though laughter among SPPAS's words
		return false
	}
	return label == "AP" || label == "EP" || IsGap(label) || slices.Contains(phonePauses, strings.ToLower(label))
}

func isNumberedPause(label string) bool {
	name := strings.TrimRight(label, "_0123456789")
	return name == "sil" || name == "sp" || name == "pau"
}

// GapsAmong is [IsGap] for one tier's labels. In corpora of singing AP and EP are
// breaths. They count as gaps only if the tier also has those corpora's SP for silence.
func GapsAmong(labels []string) func(label string) bool {
	singing := slices.Contains(labels, "SP")
	return func(label string) bool { return IsGap(label) || singing && (label == "AP" || label == "EP") }
}

// IsGap is like [IsPause] for words and syllables, where "noise" is a word.
func IsGap(label string) bool {
	label = strings.ToLower(strings.TrimSpace(label))
	if slices.Contains(gapLabels, label) || isNumberedPause(label) {
		return true
	}
	name := strings.Trim(label, brackets)
	return name != label && len(name) > 1 && slices.Contains(bracketedGaps, name)
}

// isUntranscribed reports whether a phone stands for a word that was not in
// the aligner's dictionary.
func isUntranscribed(label string) bool {
	return slices.Contains([]string{"spn", "<unk>", "[unk]", "dummy", "fp", "oov"}, strings.ToLower(label))
}
