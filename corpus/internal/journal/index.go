package journal

import (
	"hash/maphash"
	"iter"
	"slices"
	"strings"
	"sync"

	"github.com/prosody/prosody/internal/files/spool"
)

// An index holds the latest record of each topic and name. The lines wait in a
// temporary file, so that a million of them take little memory.
type index struct {
	mutex sync.Mutex
	seeds [2]maphash.Seed
	slots map[key]slot
	lines spool.Heap
	err   error // the first failure to read a line back
}

// A key is a hash of a topic and a name, long enough that no two are equal.
type key [2]uint64

// A slot is the place of a line, with this run's marks in its lowest bits.
type slot int64

const (
	registered slot = 1 << iota // the recording is one of this run's
	upToDate                    // and its outputs are from this run's inputs and settings
	markBits   = iota
	allMarks   = 1<<markBits - 1
)

func newIndex() *index {
	return &index{seeds: [2]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()}, slots: map[key]slot{}}
}

func (x *index) key(about topic, name string) key {
	subject := [2]string{string(about), name}
	return key{maphash.Comparable(x.seeds[0], subject), maphash.Comparable(x.seeds[1], subject)}
}

// put stores the line of a record, and adds some marks to those that it has.
func (x *index) put(r *Record, line []byte, marks slot) {
	x.mutex.Lock()
	defer x.mutex.Unlock()
	k := x.key(r.topic, r.Name)
	x.slots[k] = slot(x.lines.Add(line))<<markBits | x.slots[k]&allMarks | marks
}

// mark adds marks to a record, and reports whether there is one.
func (x *index) mark(about topic, name string, marks slot) (found bool) {
	x.mutex.Lock()
	defer x.mutex.Unlock()
	k := x.key(about, name)
	had, found := x.slots[k]
	if found {
		x.slots[k] = had | marks
	}
	return found
}

// find returns the record about something, which is blank if there is none.
func (x *index) find(about topic, name string) *Record {
	x.mutex.Lock()
	defer x.mutex.Unlock()
	if s, found := x.slots[x.key(about, name)]; found {
		return x.read(s)
	}
	return &Record{topic: about, Name: name}
}

func (x *index) read(s slot) *Record {
	line, err := x.lines.Get(int64(s >> markBits))
	if r, ok := parseRecord(line); ok {
		return r
	}
	if x.err == nil {
		x.err = err
	}
	return new(Record)
}

// sorted returns the records that pass a test, by topic and name. The index must be at rest.
func (x *index) sorted(keep func(r *Record, marks slot) bool) iter.Seq[*Record] {
	type named struct {
		subject string
		slot    slot
	}
	list := make([]named, 0, len(x.slots))
	for _, s := range x.slots {
		if r := x.read(s); keep(r, s&allMarks) {
			list = append(list, named{string(r.topic[0]) + r.Name, s}) // topics differ in their first letters
		}
	}
	slices.SortFunc(list, func(a, b named) int { return strings.Compare(a.subject, b.subject) })
	order := make([]slot, len(list))
	for i := range list {
		order[i] = list[i].slot
	}
	return func(yield func(*Record) bool) {
		for _, s := range order {
			if !yield(x.read(s)) {
				return
			}
		}
	}
}
