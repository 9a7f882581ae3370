package align

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/prosody/prosody/internal/text/decimal"
)

// An object is part of a JSON document.
type object map[string]any

// first returns the value of the first of some names that an object has, or nil.
func (o object) first(names string) any {
	for name := range strings.FieldsSeq(names) {
		if o[name] != nil {
			return o[name]
		}
	}
	return nil
}

// jsonSeconds reads a number, or a string such as "1.5" or Google's "1.500s".
func jsonSeconds(value any) (float64, bool) {
	if text, isText := value.(string); isText {
		x, rest, ok := cutNumber(strings.TrimSuffix(text, "s"))
		return x, ok && rest == ""
	}
	x, ok := value.(float64)
	return x, ok
}

// extent returns the times of an object in seconds. Without a start of its own, it starts at a given time.
func (o object) extent(otherwise float64) (start, end float64, timed bool) {
	if pair, _ := o["timestamp"].([]any); len(pair) == 2 { // Hugging Face
		o = object{"start": pair[0], "end": pair[1]}
	} else if offsets, ok := o["offsets"].(map[string]any); ok { // whisper.cpp, in ms
		start, end, timed = object{"start": offsets["from"], "end": offsets["to"]}.extent(otherwise)
		return start / 1000, end / 1000, timed
	}
	start, hasStart := jsonSeconds(o.first("start start_time startTime begin"))
	if !hasStart {
		start = otherwise
	}
	end, timed = jsonSeconds(o.first("end end_time endTime"))
	if duration, ok := jsonSeconds(o["duration"]); ok && !timed {
		end = decimal.Round(start+duration, timePlaces)
		timed = true
	}
	return start, end, timed && !math.IsNaN(start)
}

// text returns what an object says, without the space that Whisper puts before a word.
func (o object) text() (string, bool) {
	if choices, _ := o["alternatives"].([]any); len(choices) > 0 && o["type"] == "pronunciation" { // Amazon
		o, _ = choices[0].(map[string]any)
	}
	text, ok := o.first("word phone phoneme text label content").(string)
	return strings.TrimSpace(text), ok
}

// jsonLevels are the tiers that lists of each name hold. Where a document has
// two lists for a tier, it takes the first that has any times.
var jsonLevels = []struct{ tier, lists string }{
	{"words", "words word_segments result items word"},
	{"phones", "phones phonemes"},
	{"utterances", "segments utterances chunks transcription ."},
}

// A jsonReader gathers the timed objects of a document, by the name of the list that each is in.
type jsonReader struct {
	lists   map[string][]Item
	untimed map[string]int

	inMilliseconds bool // the times of the document being read
}

// pythonsUndefined matches a value that Python writes and JSON lacks.
var pythonsUndefined = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`([^\\]":\s*)(?:NaN|-?Infinity)(\s*[,}])`)
})

// parseJSON reads the tiers of MFA and praatIO, and the lists of timed words that recognisers write.
func (f *labelFile) parseJSON(text string) error {
	r := jsonReader{lists: map[string][]Item{}, untimed: map[string]int{}}
	var set tierSet
	if strings.Contains(text, "NaN") || strings.Contains(text, "Infinity") {
		text = pythonsUndefined().ReplaceAllString(text, "${1}null$2")
	}
	for decoder := json.NewDecoder(strings.NewReader(text)); decoder.More(); { // Vosk prints one result after another
		var document any
		if err := decoder.Decode(&document); err != nil {
			at := min(int(decoder.InputOffset()), len(text))
			if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
				at = min(int(syntax.Offset), len(text))
			}
			return line{number: 1 + strings.Count(text[:at], "\n")}.errorf("damaged JSON: %w", err)
		}
		top, _ := document.(map[string]any)
		if top["tiers"] != nil {
			return f.takeTiers(top["tiers"])
		}
		r.inMilliseconds = top["audio_url"] != nil // AssemblyAI
		r.visit(".", document, math.NaN())
	}
	for _, level := range jsonLevels {
		names := strings.Fields(level.lists)
		i := slices.IndexFunc(names, func(name string) bool { return r.lists[name] != nil })
		if i < 0 {
			continue
		}
		f.warnUntimed(r.untimed[names[i]])
		items := r.lists[names[i]]
		tier := level.tier
		if tier == "utterances" && len(set.names) == 0 && wordLevel.fits(newTier("", Intervals, items), false) {
			tier = nameTier("", items)
		}
		for _, item := range items {
			if err := set.add(tier, item, line{number: 1}); err != nil {
				return err
			}
		}
	}
	f.tiers = set.tiers()
	if len(f.tiers) == 0 {
		return fmt.Errorf("is JSON that %w", errNoLabels)
	}
	return nil
}

// visit searches a value that stands under a name. Its first item may start at a time in seconds, as Gentle's phones do.
func (r jsonReader) visit(name string, value any, start float64) {
	switch value := value.(type) {
	case []any:
		if name == "alternatives" || name == "channels" {
			value = value[:min(len(value), 1)]
		}
		for _, member := range value {
			if name != "phones" {
				start = math.NaN()
			}
			start = r.take(name, member, start)
		}
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(value)) {
			if key != "utterances" || value["words"] == nil && value["channels"] == nil { // which repeat the words
				r.visit(key, value[key], start)
			}
		}
	}
}

// take adds a member of a list, and returns the time at which the next may start.
func (r jsonReader) take(list string, member any, start float64) float64 {
	fields, _ := member.(map[string]any)
	label, hasLabel := object(fields).text()
	start, end, timed := object(fields).extent(start)
	if hasLabel && timed {
		r.lists[list] = append(r.lists[list], Item{r.seconds(start), r.seconds(end), label})
	} else if hasLabel {
		r.untimed[list]++
	}
	r.visit(list, member, start)
	return end
}

func (r jsonReader) seconds(time float64) float64 {
	if r.inMilliseconds {
		return decimal.Round(time/1000, timePlaces)
	}
	return time
}

// takeTiers reads tiers that are listed with their names, or stand under them.
func (f *labelFile) takeTiers(tiers any) error {
	list, _ := tiers.([]any)
	byName, _ := tiers.(map[string]any)
	for _, name := range slices.Backward(slices.Sorted(maps.Keys(byName))) {
		if tier, ok := byName[name].(map[string]any); ok {
			tier["name"] = name
			list = append(list, tier)
		}
	}
	for _, member := range list[:min(len(list), maxTiers)] {
		tier, _ := member.(map[string]any)
		name, _ := tier["name"].(string)
		entries, _ := tier["entries"].([]any)
		kind := Intervals
		var items []Item
		for i, entry := range entries {
			cells, _ := entry.([]any)
			if len(cells) == 2 {
				kind = Points
				cells = []any{cells[0], cells[0], cells[1]}
			}
			cells = append(cells, nil, nil, nil)
			start, end, timed := object{"start": cells[0], "end": cells[1]}.extent(math.NaN())
			label, labelled := cells[2].(string)
			item := Item{start, end, label}
			if err := item.check(); err != nil || !timed || !labelled {
				return fmt.Errorf("tier %.60q, entry %d: not a start, a later end and a label; correct it there", name, i+1)
			}
			items = append(items, item)
		}
		f.tiers = append(f.tiers, newTier(name, kind, items))
	}
	if len(f.tiers) == 0 || len(list) > maxTiers {
		return fmt.Errorf("is JSON that %w, with at most %d tiers", errNoLabels, maxTiers)
	}
	return nil
}
