package catalog

import (
	"errors"
	"os"

	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/files/infile"
)

// splitChannels turns the sides of a dialogue into recordings of separate speakers.
func splitChannels(recordings []Entry, channels func(*Entry) int) []Entry {
	type source struct{ path, command, member string }
	var sides []Entry
	counts := map[source]int{}
	for _, r := range recordings {
		if r.Path == infile.Stdin || isNamedPipe(r.Path) {
			r.Fault = errors.New("it can be read only once; save it to a file to analyse each channel")
		}
		from := source{r.Path, r.Command, r.Member.Name}
		if _, known := counts[from]; !known && r.Fault == nil {
			counts[from] = channels(&r)
		}
		count := counts[from]
		if count < 2 || r.Channel > 0 {
			sides = append(sides, r)
			continue
		}
		for channel := audio.Channel(1); int(channel) <= count; channel++ {
			side := r
			suffix := channelSuffix(channel)
			side.Name = r.Name + suffix
			side.Channel = channel
			if r.Speaker != "" {
				side.Speaker += suffix
			}
			sides = append(sides, side)
		}
	}
	return sides
}

func isNamedPipe(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().Type() == os.ModeNamedPipe
}
