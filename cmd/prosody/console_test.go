package main

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/prosody/prosody/corpus"
)

func TestTheBarShowsRateAndTimeLeft(t *testing.T) {
	var screen strings.Builder
	c := &console{out: &screen, terminal: true, phase: time.Now().Add(-10 * time.Minute)}
	c.watching(corpus.Options{}).Progress(corpus.Progress{Done: 25, Total: 100, Share: 0.25, Duration: 60_000})
	if got := screen.String(); !strings.Contains(got, " 25% ") || !strings.Contains(got, "25/100, 100x real time, 30 min left") {
		t.Errorf("got %q", got)
	}
}

func TestANameCannotBreakALine(t *testing.T) {
	var screen strings.Builder
	newConsole(&screen, true).tell("a\nb\x1b[2J.wav", []string{"unseen when quiet"}, errors.New("not audio"))
	if got, want := screen.String(), `prosody: a\nb\x1b[2J.wav: not audio`+"\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestOptionsAreNamedAsFlags(t *testing.T) {
	got := withFlags("`force`.wav: add option `from f0`, or option `key 112.5` option `word-tier`")
	if want := "`force`.wav: add --from f0, or --key 112.5 --word-tier"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
