package catalog

import (
	"cmp"
	"fmt"
	"os"
	"reflect"
	"runtime"
	"slices"
	"strings"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/files/infile"
	"github.com/prosody/prosody/internal/pairing"
)

// Options says what [Find] looks for. The zero value finds audio.
type Options struct {
	From        Level
	Channel     audio.Channel
	EachChannel bool
	Speakers    string // a rule, or the path of a table
	AllowPipes  bool
	Skip        string // a folder not to search

	Transcripts bool   // look for them
	Alignments  string // where, as in [Inspector]
	OneSpeaker  bool   // make no entry for each of their speakers
}

// Validate reports an unknown level.
func (o Options) Validate() error {
	if !slices.Contains([]Level{"", Audio, F0, Momel, CloseCopy, Tiers, Annotation}, o.From) {
		return fmt.Errorf("cannot start from %q; use %s, %s, %s, %s or %s", o.From, Audio, F0, Momel, CloseCopy, Tiers)
	}
	return nil
}

// Find returns the entries of some inputs in order of name, and then their collections. An input that cannot
// be read is an entry with a fault. The function counts the channels of an entry.
func Find(inputs []string, o Options, channels func(*Entry) int) ([]Entry, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	var found []Entry
	for _, input := range inputs {
		found = append(found, List(input, o)...)
	}
	assign, err := speakerRule(o.Speakers)
	if err != nil {
		return nil, err
	}
	finish := func(entries []Entry) []Entry {
		for i := range entries {
			entries[i].From = o.From
			entries[i].Channel = cmp.Or(entries[i].Channel, o.Channel)
		}
		assign(entries)
		if o.EachChannel {
			return splitChannels(entries, channels)
		}
		return entries
	}
	var whole []Entry
	found = slices.DeleteFunc(found, func(e Entry) bool {
		if e.Collection != nil && !slices.ContainsFunc(whole, func(other Entry) bool { return other.Path == e.Path }) {
			e.Collection.finish = finish
			whole = append(whole, e)
		}
		return e.Collection != nil
	})
	found = finish(found)
	if o.From == Annotation {
		found = byRecording(found)
	} else if o.Transcripts {
		found = withTranscripts(found, o)
	}
	found, err = distinct(found)
	return append(found, whole...), err
}

// List returns the entries of one input, in its own order.
func List(input string, o Options) []Entry {
	if input == infile.Stdin {
		return []Entry{{Name: "stdin", Path: input}}
	}
	input, _ = pairing.OnDisk(input)
	single := Entry{Name: Stem(input), Path: input}
	info, err := os.Stat(input)
	if err != nil {
		single.Fault = infile.Explain(err)
		return []Entry{single}
	}
	c := containerOf(input, info, o.From)
	if c == nil {
		return []Entry{single}
	}
	entries, err := c.list(o, input)
	if err != nil {
		single.Fault = err
		return []Entry{single}
	}
	return entries
}

// distinct sorts entries by name, drops those given twice, and refuses
// others that share a name.
func distinct(entries []Entry) ([]Entry, error) {
	slices.SortStableFunc(entries, func(a, b Entry) int { return strings.Compare(a.Name, b.Name) })
	places := make(map[string]int, len(entries))
	kept := entries[:0]
	for _, r := range entries {
		if r.Fault != nil { // it writes nothing
			kept = append(kept, r)
			continue
		}
		place, taken := places[fileKey(r.Name)]
		switch {
		case !taken:
			places[fileKey(r.Name)] = len(kept)
			kept = append(kept, r)
		case !sameInput(kept[place], r):
			return nil, clash(kept[place], r)
		}
	}
	return kept, nil
}

func clash(a, b Entry) error {
	remedy := "rename one, or name only the files that you want"
	if HomeFolder(infile.Absolute(a.Path)) != HomeFolder(infile.Absolute(b.Path)) && strings.HasSuffix(a.Name, Stem(a.Path)) {
		remedy = "rename or leave out one, or give the folder above both"
	}
	return fmt.Errorf("%s and %s would write the same outputs; %s", &a, &b, remedy)
}

// fileKey is equal for names that this system's usual file system takes for one.
func fileKey(name string) string {
	if runtime.GOOS == "darwin" || runtime.GOOS == "windows" {
		return strings.ToLower(name)
	}
	return name
}

func sameInput(a, b Entry) bool {
	a.Path, b.Path = infile.Absolute(a.Path), infile.Absolute(b.Path)
	return reflect.DeepEqual(a, b)
}
