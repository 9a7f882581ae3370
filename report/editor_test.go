package report

import (
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/prosody/prosody"
	"github.com/prosody/prosody/audio"
	"github.com/prosody/prosody/correct"
	"github.com/prosody/prosody/export"
	"github.com/prosody/prosody/internal/testing/testenv"
)

// An editorClient does what a page does, by calling the editor's handler.
type editorClient struct {
	*testing.T
	editor *Editor
	folder string
}

// startEditor returns a client of an editor that has some recordings of two seconds, and one that has failed.
func startEditor(t *testing.T, folder string, rewrite func() error, names ...string) editorClient {
	t.Helper()
	analysis := prosody.Options{Schemes: []prosody.Scheme{prosody.INTSINT, prosody.IPO}}
	editor := NewEditor(EditorOptions{Folder: folder, Analysis: analysis, Rewrite: rewrite})
	t.Cleanup(func() { _ = editor.Close() }) // the tests of rewriting check this error themselves
	for _, name := range names {
		v := sung(name, 2, singing)
		testenv.Must(t, v.Complete(analysis))
		sound := func(use func(audio.Stream) error) error { return use(audio.FromSamples(v.samples, testRate)) }
		testenv.Must(t, editor.Add(v.Annotation, sound))
	}
	editor.Fail("broken", errors.New("not audio"))
	editor.Complete()
	return editorClient{t, editor, folder}
}

func (c editorClient) newRequest(method, name, body string) *http.Request {
	return httptest.NewRequest(method, "http://localhost:8765"+c.editor.Path()+name, strings.NewReader(body))
}

// send returns the response to a request, which must have a given status.
func (c editorClient) send(r *http.Request, status int) *httptest.ResponseRecorder {
	c.Helper()
	response := httptest.NewRecorder()
	c.editor.ServeHTTP(response, r)
	if response.Code != status {
		c.Fatalf("%s %s: status %d, want %d: %.200s", r.Method, r.URL.Path, response.Code, status, response.Body)
	}
	return response
}

func (c editorClient) get(name string, status int) *httptest.ResponseRecorder {
	c.Helper()
	return c.send(c.newRequest(http.MethodGet, name, ""), status)
}

// readPage puts into data what a page holds for its script.
func (c editorClient) readPage(name string, data any) {
	c.Helper()
	body := c.get(name, http.StatusOK).Body
	readPage(c.T, export.File{Write: func(w io.Writer) error {
		_, err := body.WriteTo(w)
		return err
	}}, data)
}

func (c editorClient) open(name string) (page recording) {
	c.Helper()
	c.readPage(name+pageSuffix, &page)
	return page
}

// post returns the reply to a request about the recording "a", which is empty unless the status is 200.
func (c editorClient) post(r request, status int) (answer reply) {
	c.Helper()
	body, err := json.Marshal(r)
	testenv.Must(c, err)
	response := c.send(c.newRequest(http.MethodPost, "a"+partSuffix+"/edit", string(body)), status)
	if status == http.StatusOK {
		testenv.Must(c, json.Unmarshal(response.Body.Bytes(), &answer))
	}
	return answer
}

// saved returns the edits in the file of corrections of the recording "a".
func (c editorClient) saved() []correct.Edit {
	c.Helper()
	corrections, err := correct.ReadFile(filepath.Join(c.folder, "a"+correct.Suffix))
	testenv.Must(c, err)
	return corrections.Edits
}

// targets returns a page's MOMEL targets.
func targets(page recording) []point { return page.Contours[0].Points }

// moveTarget returns the edit that moves a page's second target to a height in Hz.
func moveTarget(page recording, f0 float64) correct.Edit {
	time := targets(page)[1][0]
	return correct.Edit{Level: correct.Momel, From: new(time), To: new(time), F0: f0}
}

func TestEditorOpensARecording(t *testing.T) {
	c := startEditor(t, t.TempDir(), nil, "sub/a")
	if to := c.get("", http.StatusFound).Header().Get("Location"); to != c.editor.Path()+"sub/a"+pageSuffix {
		t.Errorf("the bare address leads to %s", to)
	}
	var list index
	c.readPage(indexName, &list)
	if len(list.Recordings) != 2 || list.Recordings[0].Name != "broken" || list.Growing {
		t.Errorf("the index is %+v", list)
	}
	if order := c.get(orderName, http.StatusOK).Body.String(); !strings.Contains(order, `"./sub/a.report.html"`) {
		t.Errorf("the order is %s", order)
	}

	page := c.open("sub/a")
	if len(targets(page)) < 3 || page.Editing.Address != "./a.report" || page.Editing.Edits != 0 {
		t.Errorf("the page has the targets %v, and %+v", targets(page), page.Editing)
	}
	if page.Sound.Length != 2*testRate || !slices.Contains(page.Sound.Versions, "momel-hum") {
		t.Errorf("the page has the sound %+v", page.Sound)
	}
	for _, version := range page.Sound.Versions {
		// Two bytes to a sample make more than two characters of base 64.
		if script := c.get("sub/a.report/"+version+"-0.js", http.StatusOK).Body; script.Len() < 2*page.Sound.Length {
			t.Errorf("%s has only %d bytes", version, script.Len())
		}
	}
}

func TestEditorSavesAnEditAndReplaysIt(t *testing.T) {
	var rewrites atomic.Int32
	rewrite := func() error {
		rewrites.Add(1)
		return nil
	}
	c := startEditor(t, t.TempDir(), rewrite, "a")
	before := c.open("a")
	edit := moveTarget(before, 222)
	answer := c.post(request{before.Editing.Revision, "edit", edit}, http.StatusOK)
	if answer.Edits != 1 || answer.Revision == before.Editing.Revision || len(answer.Splices) == 0 {
		t.Errorf("the reply is %+v", answer)
	}
	if saved := c.saved(); !reflect.DeepEqual(saved, []correct.Edit{edit}) {
		t.Errorf("the file holds %+v", saved)
	}
	after := c.open("a")
	if got := targets(after)[1]; got != (point{*edit.To, 222}) {
		t.Errorf("the target is at %v", got)
	}
	testenv.Must(t, c.editor.Close())
	if n := rewrites.Load(); n != 1 {
		t.Errorf("the outputs were written %d times, want once", n)
	}

	replayed := startEditor(t, c.folder, rewrite, "a").open("a")
	if *replayed.Editing != *after.Editing || !reflect.DeepEqual(replayed.Contours, after.Contours) || !reflect.DeepEqual(replayed.Tiers, after.Tiers) {
		t.Errorf("a new editor shows %v and %+v, want %v and %+v", targets(replayed), replayed.Editing, targets(after), after.Editing)
	}
	if n := rewrites.Load(); n != 2 {
		t.Errorf("a new editor that found corrections wrote the outputs %d times, want once", n-1)
	}
}

func TestEditorSavesNothingOfATry(t *testing.T) {
	c := startEditor(t, t.TempDir(), func() error { return errors.New("the outputs were written") }, "a")
	before := c.open("a")
	answer := c.post(request{before.Editing.Revision, "try", moveTarget(before, 222)}, http.StatusOK)
	if answer.editing != *before.Editing || len(answer.Splices) == 0 {
		t.Errorf("the reply is %+v", answer)
	}
	if len(c.saved()) > 0 || !slices.Equal(targets(c.open("a")), targets(before)) {
		t.Error("the try was kept")
	}
	testenv.Must(t, c.editor.Close())
}

func TestEditorUndoesAndRedoesMoreEditsThanItKeepsStates(t *testing.T) {
	const count = keptStates + 3
	c := startEditor(t, t.TempDir(), nil, "a")
	page := c.open("a")
	act := func(action string, edit correct.Edit) {
		t.Helper()
		c.post(request{page.Editing.Revision, action, edit}, http.StatusOK)
		page = c.open("a")
	}
	shown := [][]point{targets(page)} // after each number of edits
	for i := range count {
		act("edit", moveTarget(page, float64(200+i)))
		shown = append(shown, targets(page))
	}
	check := func(edits int) {
		t.Helper()
		if page.Editing.Edits != edits || page.Editing.Undone != count-edits || len(c.saved()) != edits {
			t.Fatalf("want %d edits; the page has %+v, and the file %d", edits, page.Editing, len(c.saved()))
		}
		if !slices.Equal(targets(page), shown[edits]) {
			t.Fatalf("with %d edits the targets are %v, want %v", edits, targets(page), shown[edits])
		}
	}
	for edits := count - 1; edits >= 0; edits-- {
		act("undo", correct.Edit{})
		check(edits)
	}
	c.post(request{Revision: page.Editing.Revision, Action: "undo"}, http.StatusBadRequest)
	for edits := 1; edits <= count; edits++ {
		act("redo", correct.Edit{})
		check(edits)
	}

	// A new edit leaves nothing to redo.
	act("undo", correct.Edit{})
	act("edit", moveTarget(page, 99))
	c.post(request{Revision: page.Editing.Revision, Action: "redo"}, http.StatusBadRequest)
}

func TestEditorRefusesAStaleEdit(t *testing.T) {
	c := startEditor(t, t.TempDir(), nil, "a")
	page := c.open("a")
	answer := c.post(request{page.Editing.Revision, "edit", moveTarget(page, 222)}, http.StatusOK)

	// Another tab still has the first revision.
	c.post(request{page.Editing.Revision, "edit", moveTarget(page, 111)}, http.StatusConflict)
	if saved := c.saved(); len(saved) != 1 || saved[0].F0 != 222 {
		t.Errorf("the file holds %+v", saved)
	}

	// Another program changes the file, and a reload takes that in.
	testenv.Must(t, os.Remove(filepath.Join(c.folder, "a"+correct.Suffix)))
	c.post(request{answer.Revision, "edit", moveTarget(page, 111)}, http.StatusConflict)
	reloaded := c.open("a")
	if !slices.Equal(targets(reloaded), targets(page)) {
		t.Errorf("after a reload the targets are %v, want %v", targets(reloaded), targets(page))
	}
	c.post(request{reloaded.Editing.Revision, "edit", moveTarget(page, 111)}, http.StatusOK)
}

func TestEditorKeepsTheEditsOfARecordingThatItHasClosed(t *testing.T) {
	names := []string{"a", "b", "c", "d"} // one more than stay open
	c := startEditor(t, t.TempDir(), nil, names...)
	page := c.open("a")
	answer := c.post(request{page.Editing.Revision, "edit", moveTarget(page, 222)}, http.StatusOK)
	for _, name := range names[1:] {
		if other := c.open(name); other.Summary.Name != name || other.Editing.Edits != 0 {
			t.Errorf("the page of %s is that of %s, with %+v", name, other.Summary.Name, other.Editing)
		}
	}
	c.post(request{Revision: answer.Revision, Action: "undo"}, http.StatusOK)
	if got := targets(c.open("a")); !slices.Equal(got, targets(page)) {
		t.Errorf("the targets are %v, want %v", got, targets(page))
	}
}

func TestEditorReportsOutputsThatItCannotWrite(t *testing.T) {
	full := errors.New("the disk is full")
	c := startEditor(t, t.TempDir(), func() error { return full }, "a")
	page := c.open("a")
	c.post(request{page.Editing.Revision, "edit", moveTarget(page, 222)}, http.StatusOK)
	if err := c.editor.Close(); !errors.Is(err, full) {
		t.Errorf("Close returns %v", err)
	}
	const want = `{"behind":false,"failure":"the disk is full"}` + "\n"
	if got := c.get("a.report/outputs", http.StatusOK).Body.String(); got != want {
		t.Errorf("got %s", got)
	}
}

func TestEditorRefusesBadRequests(t *testing.T) {
	c := startEditor(t, t.TempDir(), nil, "a")
	page := c.open("a")
	revision := page.Editing.Revision
	for _, bad := range []request{
		{revision, "dance", moveTarget(page, 222)},
		{revision, "redo", correct.Edit{}},
		{revision, "edit", correct.Edit{}},
		{revision, "edit", moveTarget(page, 1e6)},
		{revision, "edit", correct.Edit{Level: correct.Momel, To: new(60.0), F0: 100}},
	} {
		c.post(bad, http.StatusBadRequest)
	}

	const editAddress = "a.report/edit"
	long := strings.Repeat(" ", largestRequest+1)
	for _, bad := range []struct {
		method, name, body string
		status             int
	}{
		{http.MethodPost, editAddress, "", http.StatusBadRequest},
		{http.MethodPost, editAddress, `{"action": 1}`, http.StatusBadRequest},
		{http.MethodPost, editAddress, long, http.StatusRequestEntityTooLarge},
		{http.MethodPost, "b.report/edit", "{}", http.StatusNotFound},
		{http.MethodPost, "a.report.html", "{}", http.StatusNotFound},
		{http.MethodGet, editAddress, "", http.StatusNotFound},
		{http.MethodGet, "b.report.html", "", http.StatusNotFound},
		{http.MethodGet, "broken.report.html", "", http.StatusNotFound},
		{http.MethodGet, "a.report/original-1.js", "", http.StatusNotFound},
		{http.MethodGet, "a" + correct.Suffix, "", http.StatusNotFound},
	} {
		c.send(c.newRequest(bad.method, bad.name, bad.body), bad.status)
	}
	chunked := c.newRequest(http.MethodPost, editAddress, long)
	chunked.ContentLength = -1
	c.send(chunked, http.StatusRequestEntityTooLarge)

	if files, err := os.ReadDir(c.folder); err != nil || len(files) > 0 {
		t.Errorf("the folder holds %v, %v", files, err)
	}
}

func TestEditorAnswersOnlyItsOwnPages(t *testing.T) {
	c := startEditor(t, t.TempDir(), nil, "a")
	own := c.newRequest(http.MethodGet, indexName, "")
	own.Header.Set("Origin", "http://"+own.Host)
	c.send(own, http.StatusOK)
	for _, change := range []func(*http.Request){
		func(r *http.Request) { r.Host = "other.test" },
		func(r *http.Request) { r.Header.Set("Origin", "http://other.test") },
		func(r *http.Request) { r.URL.Path = "/earlier-token/" + indexName },
	} {
		r := c.newRequest(http.MethodGet, indexName, "")
		change(r)
		c.send(r, http.StatusForbidden)
	}
}
