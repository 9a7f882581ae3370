package corpus

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/prosody/prosody/internal/files/atomicfile"
)

// The bookkeeping in an output folder.
const (
	stateFolder = ".prosody"
	settledName = "journal" // the entries of all runs that have been tidied away
	gateName    = "lock"    // held to start a run or to tidy up
	runPrefix   = "run-"    // of a numbered folder with one run's log and unfinished files
	logName     = "log"     // locked while its run is alive
)

// A journal remembers what has been written into an output folder.
//
// Each run appends to a log of its own, so that shards on many machines never
// write to the same file. The settled entries and then the logs, oldest first,
// give the present state. Only a run that is not a shard settles the logs, so
// shards need no locks that reach across machines.
type journal struct {
	folder  string
	staging string // this run's folder
	log     *liveLog
	read    string // the text that the entries were parsed from at the start

	mutex   sync.Mutex
	entries map[subject]*entry
}

func openJournal(outputFolder string) (*journal, error) {
	j := &journal{folder: filepath.Join(outputFolder, stateFolder), entries: map[subject]*entry{}}
	if err := os.MkdirAll(j.folder, 0o777); err != nil {
		return nil, err
	}
	err := j.exclusively(func(runs []string) (err error) {
		if j.read, err = j.readText(runs); err != nil {
			return err
		}
		return j.startLog(runs)
	})
	j.replay(j.read)
	return j, err
}

// exclusively calls do with the folders of runs, oldest first, while no other
// run can start or tidy up.
func (j *journal) exclusively(do func(runs []string) error) error {
	gate, err := os.OpenFile(filepath.Join(j.folder, gateName), os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	defer gate.Close()
	lock(gate, true)
	contents, err := os.ReadDir(j.folder)
	if err != nil {
		return err
	}
	var runs []string
	for _, item := range contents {
		if strings.HasPrefix(item.Name(), runPrefix) {
			runs = append(runs, filepath.Join(j.folder, item.Name()))
		}
	}
	return do(runs)
}

// readText returns the whole lines of the settled entries and of the logs of other runs.
func (j *journal) readText(runs []string) (string, error) {
	paths := []string{filepath.Join(j.folder, settledName)}
	for _, run := range runs {
		if run != j.staging {
			paths = append(paths, filepath.Join(run, logName))
		}
	}
	var texts []string
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return "", err
		}
		text := string(data)
		texts = append(texts, text[:strings.LastIndexByte(text, '\n')+1])
	}
	return strings.Join(texts, ""), nil
}

func (j *journal) replay(text string) {
	for line := range strings.Lines(text) {
		if e, ok := parseEntry(line); ok {
			j.entries[e.subject] = e
		}
	}
}

func (j *journal) startLog(runs []string) (err error) {
	number := 0
	if len(runs) > 0 {
		number, _ = strconv.Atoi(strings.TrimPrefix(filepath.Base(runs[len(runs)-1]), runPrefix))
	}
	// Where locks do not reach across machines, making the folder settles who has a number.
	for err = fs.ErrExist; errors.Is(err, fs.ErrExist); {
		number++
		j.staging = filepath.Join(j.folder, fmt.Sprintf("%s%09d", runPrefix, number))
		err = os.Mkdir(j.staging, 0o777)
	}
	if err != nil {
		return err
	}
	if j.log, err = createLog(filepath.Join(j.staging, logName)); err == nil {
		lock(j.log.file, true)
	}
	return err
}

// find returns the entry about something, which is blank if there is none.
func (j *journal) find(about topic, name string) *entry {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	if e := j.entries[subject{about, name}]; e != nil {
		return e
	}
	return &entry{subject: subject{about, name}}
}

func (j *journal) record(e *entry) {
	j.mutex.Lock()
	j.entries[e.subject] = e
	j.mutex.Unlock()
	j.log.add(e.appendLine)
}

// sorted returns the entries that pass a test, by topic and name.
func (j *journal) sorted(keep func(*entry) bool) []*entry {
	entries := slices.DeleteFunc(slices.Collect(maps.Values(j.entries)), func(e *entry) bool { return !keep(e) })
	slices.SortFunc(entries, func(a, b *entry) int {
		return cmp.Or(strings.Compare(string(a.topic), string(b.topic)), strings.Compare(a.name, b.name))
	})
	return entries
}

// settle closes the journal and folds all logs into the settled entries, of
// which it keeps those that pass a test. It calls summarise with them, at a
// moment when no other run can be doing the same, and sweeps up after the runs
// that have ended.
func (j *journal) settle(keep func(*entry) bool, summarise func([]*entry) error) error {
	return j.exclusively(func(runs []string) error {
		if err := errors.Join(j.log.close(), j.catchUp(runs)); err != nil {
			return err
		}
		entries := j.sorted(keep)
		write := writeLines("", entries, (*entry).appendLine)
		if err := atomicfile.WriteVia(j.staging, filepath.Join(j.folder, settledName), write); err != nil {
			return err
		}
		return errors.Join(summarise(entries), sweep(runs))
	})
}

// writeLines returns a function that writes a header and then the entries.
func writeLines(header string, entries []*entry, appendLine func(*entry, []byte) []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		line := []byte(header)
		_, err := w.Write(line)
		for i := 0; i < len(entries) && err == nil; i++ {
			line = appendLine(entries[i], line[:0])
			_, err = w.Write(line)
		}
		return err
	}
}

// catchUp takes in what other runs have recorded since this one started.
func (j *journal) catchUp(runs []string) error {
	text, err := j.readText(runs)
	if err != nil || text == j.read {
		return err
	}
	own, err := os.ReadFile(filepath.Join(j.staging, logName))
	j.replay(text)
	j.replay(string(own))
	return err
}

// sweep goes oldest first, so that a kill never leaves an old log to overrule a newer one.
func sweep(runs []string) error {
	for _, run := range runs {
		if !alive(run) {
			if err := os.RemoveAll(run); err != nil {
				return err
			}
		}
	}
	return nil
}

func alive(run string) bool {
	log, err := os.OpenFile(filepath.Join(run, logName), os.O_RDWR, 0)
	if err != nil {
		return false
	}
	defer log.Close()
	return !lock(log, false)
}
