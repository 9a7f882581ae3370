package main

import (
	"slices"
	"testing"
)

func TestAJobGetsEachValueOfARepeatedFlag(t *testing.T) {
	cmd, _ := annotateCommand()
	want := []string{"--output=out", "--measure=words", "--measure=a,b"}
	if err := cmd.ParseFlags(want); err != nil {
		t.Fatal(err)
	}
	if got := givenFlags(cmd); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
