package journal

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/prosody/prosody/internal/files/atomicfile"
)

// The files of the journal, in an output folder's [outdir.StateFolder].
const (
	settledName = "journal" // the merged records of all finished runs
	lockName    = "lock"    // held to start a run or to merge the logs
	runPrefix   = "run-"    // of a numbered folder with one run's log and unfinished files
	logName     = "log"     // locked while its run is alive
)

// A store keeps records on disk.
//
// Each run appends to a log of its own, so that shards on many machines never
// write to the same file. The settled records and then the logs, oldest first,
// give the present state. Only a run that is not a shard settles the logs, so
// shards need no locks that reach across machines.
type store struct {
	*index
	folder  string
	staging string // this run's folder
	log     *liveLog
	seen    string // the state of the other files when they were read
}

func openStore(folder string) (*store, error) {
	s := &store{index: newIndex(), folder: folder}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	return s, s.exclusively(func(runs []string) error {
		if _, err := s.readOthers(runs); err != nil {
			return err
		}
		return s.startLog(runs)
	})
}

// exclusively calls do with the folders of runs, oldest first, while no other
// run can start or merge the logs.
func (s *store) exclusively(do func(runs []string) error) error {
	lockFile, err := os.OpenFile(filepath.Join(s.folder, lockName), os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	defer lockFile.Close()
	lock(lockFile, true)
	runs, err := s.runs()
	if err != nil {
		return err
	}
	return do(runs)
}

func (s *store) runs() (runs []string, err error) {
	contents, err := os.ReadDir(s.folder)
	for _, item := range contents {
		if strings.HasPrefix(item.Name(), runPrefix) {
			runs = append(runs, filepath.Join(s.folder, item.Name()))
		}
	}
	return runs, err
}

func (s *store) startLog(runs []string) (err error) {
	number := 0
	if len(runs) > 0 {
		number, _ = strconv.Atoi(strings.TrimPrefix(filepath.Base(runs[len(runs)-1]), runPrefix))
	}
	// Where locks do not reach across machines, the run that makes the folder gets the number.
	for {
		number++
		s.staging = filepath.Join(s.folder, fmt.Sprintf("%s%09d", runPrefix, number))
		err = os.Mkdir(s.staging, 0o777)
		if !errors.Is(err, fs.ErrExist) {
			break
		}
	}
	if err != nil {
		return err
	}
	s.log, err = createLog(filepath.Join(s.staging, logName))
	if err != nil {
		return err
	}
	lock(s.log.file, true)
	return nil
}

// readOthers takes in the settled records and the logs of other runs, unless none has changed.
func (s *store) readOthers(runs []string) (changed bool, err error) {
	paths := []string{filepath.Join(s.folder, settledName)}
	for _, run := range runs {
		if run != s.staging {
			paths = append(paths, filepath.Join(run, logName))
		}
	}
	var state strings.Builder
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			fmt.Fprintln(&state, path, info.Size(), info.ModTime().UnixNano())
		}
	}
	if state.String() == s.seen {
		return false, nil
	}
	s.seen = state.String()
	for _, path := range paths {
		if err := s.replay(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return true, err
		}
	}
	return true, nil
}

func (s *store) replay(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	lines := bufio.NewReaderSize(file, 64<<10)
	for {
		line, err := lines.ReadBytes('\n')
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if r, ok := parseRecord(string(line)); ok {
			s.put(r, line, 0)
		}
	}
}

func (s *store) record(r *Record, marks slot) {
	line := r.appendLine(make([]byte, 0, 256))
	s.put(r, line, marks)
	s.log.add(line)
}

// settle closes the log and folds all logs into the settled records, of which it
// keeps those that pass a test. It calls summarise with them, at a moment when no
// other run can be doing the same, and removes the folders of runs that have ended.
func (s *store) settle(keep func(*Record, slot) bool, summarise func(iter.Seq[*Record]) error) error {
	return s.exclusively(func(runs []string) error {
		if err := errors.Join(s.log.close(), s.catchUp(runs)); err != nil {
			return err
		}
		records := s.sorted(keep)
		err := atomicfile.WriteVia(s.staging, filepath.Join(s.folder, settledName), func(w io.Writer) error {
			var line []byte
			for r := range records {
				line = r.appendLine(line[:0])
				if _, err := w.Write(line); err != nil {
					return err
				}
			}
			return s.err
		})
		if err != nil {
			return err
		}
		return errors.Join(summarise(records), sweep(runs))
	})
}

// catchUp takes in what other runs have recorded since this one started.
func (s *store) catchUp(runs []string) error {
	if changed, err := s.readOthers(runs); err != nil || !changed {
		return err
	}
	return s.replay(filepath.Join(s.staging, logName))
}

// sweep removes the folders of runs that have ended. It goes oldest first,
// so that a kill never leaves an old log to overrule a newer one.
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
