package report

import (
	"crypto/subtle"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

const largestRequest = 16 << 10 // bytes

// ServeHTTP answers under the addresses that the pages have in a report's folder. A
// name is only ever looked up among the recordings, and never leads to a file.
func (e *Editor) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	for name, value := range map[string]string{
		"Cache-Control": "no-store", "Referrer-Policy": "same-origin", "X-Content-Type-Options": "nosniff",
		"X-Frame-Options": "DENY", "Cross-Origin-Resource-Policy": "same-origin",
	} {
		w.Header().Set(name, value)
	}
	name, err := e.admit(r)
	if err != nil {
		http.Error(w, err.Error(), http.StatusForbidden)
		return
	}
	if r.ContentLength > largestRequest {
		err = &http.MaxBytesError{Limit: largestRequest}
	} else {
		err = e.route(w, r, name)
	}
	status := http.StatusInternalServerError
	switch {
	case err == nil:
		return
	case errors.Is(err, errNotListed):
		status = http.StatusNotFound
	case errors.Is(err, errStale):
		status = http.StatusConflict
	case errors.As(err, new(*http.MaxBytesError)):
		status = http.StatusRequestEntityTooLarge
	case errors.As(err, new(badRequestError)):
		status = http.StatusBadRequest
	}
	http.Error(w, err.Error(), status)
}

// admit returns what follows the token in a request's path. The port may be any, as through a tunnel.
func (e *Editor) admit(r *http.Request) (name string, err error) {
	token, name, _ := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/")
	host := (&url.URL{Host: r.Host}).Hostname()
	switch origin := r.Header.Values("Origin"); {
	case host != "127.0.0.1" && host != "localhost" && host != "::1":
		return "", errors.New("the editor answers only to localhost; reach it through an SSH tunnel")
	case origin != nil && !slices.Equal(origin, []string{"http://" + r.Host}):
		return "", errors.New("the editor answers only to its own pages")
	case subtle.ConstantTimeCompare([]byte(token), []byte(e.token)) != 1:
		return "", errors.New("this is not the editor's address, which is new each time; open the one that prosody edit has printed")
	}
	return name, nil
}

var partName = regexp.MustCompile(`^((?:original|momel|intsint|closecopy)(?:-hum)?)-(\d{1,9})\.js$`)

func (e *Editor) route(w http.ResponseWriter, r *http.Request, name string) error {
	folder, file := path.Split(name)
	recording, isInside := strings.CutSuffix(folder, partSuffix+"/")
	page, isPage := strings.CutSuffix(name, pageSuffix)
	switch part := partName.FindStringSubmatch(file); {
	case r.Method == http.MethodPost && isInside && file == "edit":
		return e.serveEdit(w, r, recording)
	case r.Method != http.MethodGet && r.Method != http.MethodHead:
	case name == "" || name == indexName || name == orderName:
		return e.serveList(w, r, name)
	case isPage:
		return e.servePage(w, page)
	case isInside && file == "outputs":
		behind, failure := e.rewriter.state()
		state := map[string]any{"behind": behind}
		if failure != nil {
			state["failure"] = failure.Error()
		}
		return sendJSON(w, state)
	case isInside && part != nil:
		number, _ := strconv.Atoi(part[2])
		return e.servePart(w, recording, part[1], number)
	}
	return errNotListed
}

const htmlType, scriptType = "text/html; charset=utf-8", "text/javascript; charset=utf-8"

// send ignores a failure, which means that the browser has gone.
func send(w http.ResponseWriter, contentType string, write func(io.Writer) error) error {
	w.Header().Set("Content-Type", contentType)
	_ = write(w)
	return nil
}

func sendJSON(w http.ResponseWriter, value any) error {
	return send(w, "application/json", func(w io.Writer) error { return json.NewEncoder(w).Encode(value) })
}

// serveList sends the index or its order. The bare address leads to the most doubtful recording, once that is known.
func (e *Editor) serveList(w http.ResponseWriter, r *http.Request, name string) error {
	all, complete := e.summaries()
	if name == orderName {
		return send(w, scriptType, Order(all).Write)
	}
	x := newIndex(all)
	x.Growing = !complete
	if name == "" {
		to := indexName
		if first := slices.IndexFunc(x.Recordings, func(e entry) bool { return e.Page != "" }); first >= 0 && complete {
			to = x.Recordings[first].Page[len("./"):]
		}
		http.Redirect(w, r, e.Path()+to, http.StatusFound)
		return nil
	}
	return send(w, htmlType, func(w io.Writer) error { return writePage(w, indexPage, "Recordings", x) })
}

func (e *Editor) servePage(w http.ResponseWriter, name string) error {
	s, err := e.session(name)
	if err != nil {
		return err
	}
	page, err := s.page()
	if err != nil {
		return err
	}
	return send(w, htmlType, func(w io.Writer) error { return writePage(w, recordingPage, name, page) })
}

func (e *Editor) servePart(w http.ResponseWriter, name, version string, number int) error {
	s, err := e.session(name)
	if err != nil {
		return err
	}
	sound, err := s.part(version, number)
	if err != nil {
		return err
	}
	return send(w, scriptType, func(w io.Writer) error { return writePart(w, sound) })
}

func (e *Editor) serveEdit(w http.ResponseWriter, r *http.Request, name string) error {
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, largestRequest))
	if err != nil {
		return err
	}
	var asked request
	if err := json.Unmarshal(body, &asked); err != nil {
		return badRequestError{err}
	}
	s, err := e.session(name)
	if err != nil {
		return err
	}
	answer, err := s.answer(asked)
	if err != nil {
		return err
	}
	if asked.Action != "try" {
		// The longer a recording takes to write, the longer the pause that is waited for.
		const leastPause, pauseShare = 0.05, 0.001 // s; of its duration
		e.rewriter.schedule(time.Duration((leastPause + pauseShare*s.automatic.Duration) * float64(time.Second)))
	}
	return sendJSON(w, answer)
}
