package report

import (
	"sync"
	"time"
)

// A rewriter has the outputs written again once edits have paused.
type rewriter struct {
	rewrite func() error
	working sync.Mutex // is held while they are written

	mutex   sync.Mutex
	timer   *time.Timer
	isDue   bool
	isBusy  bool
	failure error // of the last writing
}

func newRewriter(rewrite func() error) *rewriter {
	r := &rewriter{rewrite: rewrite}
	r.timer = time.AfterFunc(time.Hour, func() { _ = r.flush() }) // state reports a failure
	return r
}

// schedule has the outputs written after a delay, which starts again with each call.
func (r *rewriter) schedule(after time.Duration) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.isDue = true
	r.timer.Reset(after)
}

// flush does any writing that is due, and returns once there is none under way.
func (r *rewriter) flush() error {
	r.working.Lock()
	defer r.working.Unlock()
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.isDue && r.rewrite != nil {
		r.isDue = false
		r.isBusy = true
		r.mutex.Unlock()
		err := r.rewrite()
		r.mutex.Lock()
		r.failure = err
		r.isBusy = false
	}
	return r.failure
}

// state reports whether the outputs are behind the corrections, and why they could not be written.
func (r *rewriter) state() (behind bool, failure error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.isBusy || r.isDue && r.rewrite != nil, r.failure
}
