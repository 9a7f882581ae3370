package journal

import (
	"strconv"
	"strings"

	"github.com/prosody/prosody/internal/files/outdir"
	"github.com/prosody/prosody/internal/version"
)

// A topic is the kind of thing that a record is about.
type topic string

const (
	aboutRecording topic = "recording"
	aboutSpeaker   topic = "speaker"
	aboutSound     topic = "heard"   // what a recording was made from, where its own record does not say
	aboutTable     topic = "table"   // an output that gathers many recordings
	aboutOwnFile   topic = "ownfile" // an output that could be mistaken for an alignment
)

// A Record is one line of the journal. A later one of the same topic and name replaces it.
type Record struct {
	topic   topic
	Name    string
	digest  string // of the inputs and settings; empty unless the work is done
	input   string // path, relative to the output folder
	Speaker string
	Values  string // comma-separated numbers: a row of the summary, or a speaker's profile
	Message string // warnings, or why it failed
	Files   []outdir.File
}

// Done reports whether the work has ended well.
func (r *Record) Done() bool { return r.digest != "" }

// versionMark starts the digest of a recording that this version has done.
const versionMark = version.Number + ":"

// IsOutdated reports whether another version did a recording, perhaps by another method.
func (r *Record) IsOutdated() bool {
	return r.topic == aboutRecording && r.Done() && !strings.HasPrefix(r.digest, versionMark)
}

// Failed reports whether the work has ended badly.
func (r *Record) Failed() bool { return !r.Done() && r.Message != "" }

// IsProfile reports whether the record is about a speaker.
func (r *Record) IsProfile() bool { return r.topic == aboutSpeaker }

const (
	fixedFields = 7
	fileFields  = 3
)

// appendLine adds the record as tab-separated fields, quoted where need be.
func (r *Record) appendLine(line []byte) []byte {
	line = append(line, r.topic...)
	for _, field := range [...]string{r.Name, r.digest, r.input, r.Speaker, r.Values, r.Message} {
		line = appendField(line, field)
	}
	for _, file := range r.Files {
		line = appendField(line, file.Name)
		line = append(line, '\t')
		line = strconv.AppendInt(line, file.Size, 10)
		line = append(line, '\t')
		line = strconv.AppendUint(line, uint64(file.Sum), 16)
	}
	return append(line, '\n')
}

func appendField(line []byte, field string) []byte {
	line = append(line, '\t')
	if strings.ContainsAny(field, "\t\n\"") {
		return strconv.AppendQuote(line, field)
	}
	return append(line, field...)
}

// parseRecord reads what appendLine wrote. It rejects a line that a kill or a
// full disk cut short, so that the work is simply done again.
func parseRecord(line string) (r *Record, ok bool) {
	line, whole := strings.CutSuffix(line, "\n")
	fields := strings.Split(line, "\t")
	if !whole || len(fields) < fixedFields || (len(fields)-fixedFields)%fileFields != 0 {
		return nil, false
	}
	var err error
	for i, field := range fields {
		if i > 0 && strings.HasPrefix(field, `"`) {
			fields[i], err = strconv.Unquote(field)
			if err != nil {
				return nil, false
			}
		}
	}
	r = &Record{
		topic: topic(fields[0]), Name: fields[1], digest: fields[2], input: fields[3],
		Speaker: fields[4], Values: fields[5], Message: fields[6],
	}
	for rest := fields[fixedFields:]; len(rest) > 0; rest = rest[fileFields:] {
		size, sizeErr := strconv.ParseInt(rest[1], 10, 64)
		sum, sumErr := strconv.ParseUint(rest[2], 16, 32)
		if sizeErr != nil || sumErr != nil {
			return nil, false
		}
		r.Files = append(r.Files, outdir.File{Name: rest[0], Size: size, Sum: uint32(sum)})
	}
	return r, true
}
