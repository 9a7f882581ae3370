package report

import (
	"sync"
	"time"
)

// A scribe has the outputs written again once edits have paused.
type scribe struct {
	rewrite func() error
	working sync.Mutex // is held while they are written

	mutex   sync.Mutex
	timer   *time.Timer
	isDue   bool
	isBusy  bool
	failure error // of the last writing
}

func newScribe(rewrite func() error) *scribe {
	s := &scribe{rewrite: rewrite}
	s.timer = time.AfterFunc(time.Hour, func() { _ = s.flush() }) // state tells of a failure
	return s
}

// ask puts the writing off until nothing has been asked for some time.
func (s *scribe) ask(after time.Duration) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.isDue = true
	s.timer.Reset(after)
}

// flush does any writing that is due, and returns once there is none under way.
func (s *scribe) flush() error {
	s.working.Lock()
	defer s.working.Unlock()
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.isDue && s.rewrite != nil {
		s.isDue = false
		s.isBusy = true
		s.mutex.Unlock()
		err := s.rewrite()
		s.mutex.Lock()
		s.failure = err
		s.isBusy = false
	}
	return s.failure
}

// state reports whether the outputs are behind the corrections, and why they could not be written.
func (s *scribe) state() (behind bool, failure error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.isBusy || s.isDue && s.rewrite != nil, s.failure
}
