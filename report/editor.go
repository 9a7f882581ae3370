package report

import (
	"bytes"
	"crypto/rand"
	"encoding/gob"
	"errors"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/internal/files/spool"
	"github.com/prosody/prosody/stylize"
)

// EditorOptions say where an [Editor] keeps corrections, and how it has the outputs follow them.
type EditorOptions struct {
	Folder   string          // of the outputs
	Analysis prosody.Options // with which the recordings were annotated
	// Rewrite brings the outputs up to date with the saved corrections. It is never called concurrently.
	Rewrite func() error
}

// An Editor serves the review pages of some recordings, and saves the corrections that are made on them.
// It answers only under its [Editor.Path], and only to a browser that asks for this machine.
type Editor struct {
	options  EditorOptions
	token    string
	rewriter *rewriter

	mutex    sync.Mutex
	changed  *sync.Cond // signalled when a recording is added, and when the list is complete
	complete bool
	listed   map[string]*listed // by name
	expected map[string]func() (scannedSound, error)
	store    spool.Heap // of annotations, so that memory does not grow with the corpus
	open     []*session // the one last used first
}

// A listed recording is a row of the editor's index, with what is needed to open it.
type listed struct {
	*Summary
	sound     func(use func(audio.Stream) error) error // nil if it has failed
	place     int64                                    // of its automatic annotation in the store
	corrected bool
}

// NewEditor returns an editor that has no recordings yet.
func NewEditor(o EditorOptions) *Editor {
	e := &Editor{options: o, token: strings.ToLower(rand.Text()), listed: map[string]*listed{}, rewriter: newRewriter(o.Rewrite)}
	e.changed = sync.NewCond(&e.mutex)
	return e
}

// Path returns the start of every address. It is random, and so a password.
func (e *Editor) Path() string { return "/" + e.token + "/" }

// Expect starts to read a recording that is about to be added, so that its page is ready the sooner.
func (e *Editor) Expect(name string, sound func(use func(audio.Stream) error) error) {
	scan := sync.OnceValues(scanFunc(sound, true))
	go scan() //nolint:errcheck // Add gets the same result
	e.mutex.Lock()
	defer e.mutex.Unlock()
	e.expected = map[string]func() (scannedSound, error){name: scan}
}

func scanFunc(sound func(use func(audio.Stream) error) error, keep bool) func() (scannedSound, error) {
	return func() (h scannedSound, err error) {
		err = sound(func(s audio.Stream) (err error) {
			h, err = scanSound(s, keep)
			return err
		})
		return h, err
	}
}

// Add lists a recording, given its annotation without corrections. The function
// calls use with the whole of its sound, or with nil, whenever that is needed.
func (e *Editor) Add(a *prosody.Annotation, sound func(use func(audio.Stream) error) error) error {
	e.mutex.Lock()
	scan, isExpected := e.expected[a.Name]
	delete(e.expected, a.Name)
	e.mutex.Unlock()
	if !isExpected {
		scan = scanFunc(sound, false)
	}
	s, err := e.newSession(a, scan)
	if err != nil {
		return err
	}
	var encoded bytes.Buffer
	if err := gob.NewEncoder(&encoded).Encode(a); err != nil {
		return err
	}
	e.mutex.Lock()
	defer e.mutex.Unlock()
	place := e.store.Add(encoded.Bytes())
	e.listed[a.Name] = &listed{Summary: s.summary, sound: sound, place: place, corrected: len(s.edits) > 0}
	if isExpected {
		e.open = append(e.open, s)
	}
	e.changed.Broadcast()
	return nil
}

// Fail lists a recording that could not be analysed.
func (e *Editor) Fail(name string, cause error) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	e.listed[name] = &listed{Summary: Failed(name, cause)}
}

// Complete says that there are no more recordings. If some have corrections, it has
// the outputs brought up to date, since an earlier editor may have been killed before it could.
func (e *Editor) Complete() {
	e.mutex.Lock()
	e.complete = true
	corrected := false
	for _, l := range e.listed {
		corrected = corrected || l.corrected
	}
	e.changed.Broadcast()
	e.mutex.Unlock()
	if corrected {
		e.rewriter.schedule(0)
		_ = e.rewriter.flush() // the pages show a failure
	}
}

// Close writes the outputs that are still due.
func (e *Editor) Close() error {
	e.mutex.Lock()
	e.store.Close()
	e.mutex.Unlock()
	return e.rewriter.flush()
}

// summaries returns those of all recordings. It waits for them a little, and for the first as long as it takes.
func (e *Editor) summaries() (all []*Summary, complete bool) {
	const patience = 2 * time.Second
	e.mutex.Lock()
	defer e.mutex.Unlock()
	began := time.Now()
	defer time.AfterFunc(patience, e.changed.Broadcast).Stop()
	for !e.complete && (len(e.listed) == 0 || time.Since(began) < patience) {
		e.changed.Wait()
	}
	for _, l := range e.listed {
		all = append(all, l.Summary)
	}
	return all, e.complete
}

var errNotListed = errors.New("there is no such page")

// session returns a recording that is open for editing.
func (e *Editor) session(name string) (*session, error) {
	const mostOpen = 3
	e.mutex.Lock()
	defer e.mutex.Unlock()
	for e.listed[name] == nil && !e.complete {
		e.changed.Wait()
	}
	l := e.listed[name]
	if l == nil || l.sound == nil {
		return nil, errNotListed
	}
	if i := slices.IndexFunc(e.open, func(s *session) bool { return s.automatic.Name == name }); i >= 0 {
		s := e.open[i]
		e.open = slices.Delete(e.open, i, i+1)
		e.open = slices.Insert(e.open, 0, s)
		return s, nil
	}
	a, err := e.restore(l.place)
	if err != nil {
		return nil, err
	}
	s, err := e.newSession(a, scanFunc(l.sound, true))
	if err != nil {
		return nil, err
	}
	e.open = e.open[:min(len(e.open), mostOpen-1)]
	e.open = slices.Insert(e.open, 0, s)
	return s, nil
}

// restore returns the automatic annotation that is stored at a place.
func (e *Editor) restore(place int64) (*prosody.Annotation, error) {
	encoded, err := e.store.Get(place)
	if err != nil {
		return nil, err
	}
	a := new(prosody.Annotation)
	err = gob.NewDecoder(strings.NewReader(encoded)).Decode(a)
	if a.INTSINT != nil && a.Momel == nil { // as gob cannot tell an empty level from none
		a.Momel = stylize.Spline{}
	}
	if a.IPO != nil && a.CloseCopy == nil {
		a.CloseCopy = stylize.Polyline{}
	}
	return a, err
}
