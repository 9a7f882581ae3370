package report

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"sync"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/correct"
	"github.com/prosody/prosody/internal/files/atomicfile"
	"github.com/prosody/prosody/internal/text/decimal"
)

// keptStates is how many edits can be undone without replaying those before them.
const keptStates = 12

// A session is one recording that is open for editing.
type session struct {
	automatic *prosody.Annotation
	options   prosody.Options
	path      string // of its corrections
	scanned   scannedSound
	summary   *Summary // as it was when it was opened

	mutex sync.Mutex
	history
	revision string
	levels   *levels // of the last state, once they have been shown
}

// A history is the edits of a recording, with what it takes to undo and redo them.
type history struct {
	edits  []correct.Edit
	undone []correct.Edit        // the last is the next to be redone
	states []*prosody.Annotation // after each of the last few edits; never empty
}

func (e *Editor) newSession(a *prosody.Annotation, scan func() (scannedSound, error)) (*session, error) {
	scanned, err := scan()
	if err != nil {
		return nil, err
	}
	s := &session{automatic: a, options: e.options.Analysis, scanned: scanned}
	s.path = filepath.Join(e.options.Folder, a.Name+correct.Suffix)
	if err := s.refresh(); err != nil {
		return nil, err
	}
	s.summary = summarize(s.current(), s.scanned)
	return s, nil
}

func (h *history) current() *prosody.Annotation { return h.states[len(h.states)-1] }

// revisionOnDisk returns a digest of the saved corrections, by which a page shows that it has seen them all.
func (s *session) revisionOnDisk() string {
	saved, _ := os.ReadFile(s.path) // a missing file has the digest of an empty one
	sum := sha256.Sum256(saved)
	return hex.EncodeToString(sum[:8])
}

// refresh reads the corrections, if someone else has changed them.
func (s *session) refresh() error {
	revision := s.revisionOnDisk()
	if revision == s.revision {
		return nil
	}
	saved, err := correct.ReadFile(s.path)
	if err != nil {
		return err
	}
	a, err := saved.Apply(s.automatic, s.options)
	if err != nil {
		return err
	}
	s.history = history{edits: saved.Edits, states: []*prosody.Annotation{a}}
	s.revision = revision
	s.levels = nil
	return nil
}

// page returns the data of the recording's page.
func (s *session) page() (*recording, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if err := s.refresh(); err != nil {
		return nil, err
	}
	a := s.current()
	page := newRecording(a, s.scanned, s.summary)
	s.levels = levelsOf(a)
	page.Contours = s.levels.Contours
	page.Ordered = true
	page.Editing = new(s.editing())
	page.Tiers = slices.DeleteFunc(page.Tiers, func(t tier) bool {
		return slices.ContainsFunc(s.levels.Tiers, func(own tier) bool { return own.Name == t.Name })
	})
	page.Tiers = slices.Concat(s.levels.Tiers, page.Tiers)
	page.addSounds(a, s.scanned.pcm, AllSounds)
	if page.Sound != nil && a.Pitch != nil {
		for _, version := range page.Sound.Versions {
			page.Sound.Versions = append(page.Sound.Versions, version+humSuffix)
		}
	}
	return page, nil
}

// editing is what a page must know to send an edit.
type editing struct {
	Address  string `json:"address"`
	Revision string `json:"revision"`
	Edits    int    `json:"edits"`
	Undone   int    `json:"undone"`
}

func (s *session) editing() editing {
	return editing{link(path.Base(s.automatic.Name) + partSuffix), s.revision, len(s.edits), len(s.undone)}
}

// A request is what a page sends.
type request struct {
	Revision string       `json:"revision"`
	Action   string       `json:"action"` // "edit", "undo", "redo", or "try", which saves nothing
	Edit     correct.Edit `json:"edit"`
}

// A reply takes a page from the revision that it had to the new state.
type reply struct {
	editing
	Edit    correct.Edit `json:"edit"` // that was done or undone
	Splices []splice     `json:"splices"`
}

var errStale = errors.New("this recording has been changed in another tab or program, so this edit is not saved; reload the page")

// A badRequestError is the fault of a request, and gets status 400.
type badRequestError struct{ error }

func (s *session) answer(r request) (*reply, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if r.Revision != s.revision || r.Revision != s.revisionOnDisk() {
		return nil, errStale
	}
	if s.levels == nil {
		s.levels = levelsOf(s.current())
	}
	next, edit, err := s.after(r)
	if err != nil {
		return nil, badRequestError{err}
	}
	levels := levelsOf(next.current())
	splices := s.levels.splicesTo(levels)
	if r.Action != "try" {
		corrections := correct.Corrections{Duration: s.automatic.Duration, Edits: next.edits}
		if err := atomicfile.Write(s.path, corrections.Write); err != nil {
			return nil, fmt.Errorf("the edit is not saved: %w", err)
		}
		next.states = slices.Clone(next.states[max(len(next.states)-keptStates, 0):])
		s.history = next
		s.levels = levels
		s.revision = s.revisionOnDisk()
	}
	return &reply{s.editing(), edit, splices}, nil
}

// after returns the history that a request would lead to, and the edit that it does or undoes.
func (s *session) after(r request) (history, correct.Edit, error) {
	switch {
	case r.Action == "edit" || r.Action == "try":
		return s.afterEdit(r.Edit, nil)
	case r.Action == "undo" && len(s.edits) > 0:
		return s.afterUndo()
	case r.Action == "redo" && len(s.undone) > 0:
		last := len(s.undone) - 1
		return s.afterEdit(s.undone[last], s.undone[:last])
	}
	return history{}, correct.Edit{}, fmt.Errorf("there is nothing to %.20s", r.Action)
}

// afterEdit first rounds the edit as the outputs are rounded, so that it names a point in the same way as they do.
func (s *session) afterEdit(edit correct.Edit, undone []correct.Edit) (history, correct.Edit, error) {
	for _, time := range []*float64{edit.From, edit.To} {
		if time != nil {
			*time = decimal.Round(*time, decimal.TimePlaces)
		}
	}
	edit.F0 = decimal.Round(edit.F0, decimal.HertzPlaces)
	a, err := edit.Apply(s.current(), s.options)
	next := history{
		edits:  append(slices.Clip(s.edits), edit),
		undone: undone,
		states: append(slices.Clip(s.states), a),
	}
	return next, edit, err
}

func (s *session) afterUndo() (history, correct.Edit, error) {
	last := len(s.edits) - 1
	edit := s.edits[last]
	next := history{
		edits:  s.edits[:last],
		undone: append(s.undone, edit),
		states: s.states[:len(s.states)-1],
	}
	if len(next.states) > 0 {
		return next, edit, nil
	}
	// The state before that edit is no longer kept, so replay the others.
	a, err := correct.Corrections{Duration: s.automatic.Duration, Edits: next.edits}.Apply(s.automatic, s.options)
	next.states = []*prosody.Annotation{a}
	return next, edit, err
}

func (s *session) part(version string, number int) ([]byte, error) {
	if t := s.scanned.pcm; t == nil || number < 0 || number > (t.length-1)/(partDuration*t.rate) || t.length == 0 {
		return nil, errNotListed
	}
	s.mutex.Lock()
	a := s.current()
	s.mutex.Unlock()
	return newSynthesizer(a, s.scanned.pcm).part(version, number)
}
