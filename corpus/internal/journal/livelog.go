package journal

import (
	"errors"
	"os"
	"sync"
	"time"
)

// logDelay is how long lines may wait, so that quick recordings share one
// write. It is also the most work that a kill can undo.
const logDelay = 100 * time.Millisecond

// A liveLog is a file that grows by whole lines while a run goes on.
type liveLog struct {
	file *os.File

	mutex   sync.Mutex
	waiting []byte
	timer   *time.Timer
	err     error // the first failure, after which nothing is written
}

func createLog(path string) (*liveLog, error) {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC|os.O_APPEND, 0o666)
	if err != nil {
		return nil, err
	}
	return &liveLog{file: file}, nil
}

// add queues a line.
func (l *liveLog) add(line []byte) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.waiting = append(l.waiting, line...)
	if l.timer == nil {
		l.timer = time.AfterFunc(logDelay, func() { _ = l.flush() }) // close reports the error
	}
}

func (l *liveLog) flush() error {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.timer != nil {
		l.timer.Stop()
	}
	if l.err == nil && len(l.waiting) > 0 {
		_, l.err = l.file.Write(l.waiting)
	}
	l.waiting = l.waiting[:0]
	l.timer = nil
	return l.err
}

func (l *liveLog) close() error {
	return errors.Join(l.flush(), l.file.Close())
}
