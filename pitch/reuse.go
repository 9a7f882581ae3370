package pitch

import "sync"

// A freeList keeps what one scan has taken from a pool until the scan ends. The pool
// alone would come to hold a spare for every processor that a goroutine had run on.
type freeList[T any] struct {
	pool  *sync.Pool
	mutex sync.Mutex
	free  []*T
}

func (s *freeList[T]) get() (item *T) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if len(s.free) == 0 {
		return s.pool.Get().(*T)
	}
	item = s.free[len(s.free)-1]
	s.free = s.free[:len(s.free)-1]
	return item
}

func (s *freeList[T]) put(item *T) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.free = append(s.free, item)
}

func (s *freeList[T]) release() {
	for _, item := range s.free {
		s.pool.Put(item)
	}
}

// resize returns n elements of no particular value, in the memory of s if they fit.
func resize[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n, n+n/4)
	}
	return s[:n]
}
