package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// A choiceValue is a flag that takes one of some words, or a list of them.
type choiceValue struct {
	words  []string
	list   bool
	chosen []string
	store  func(chosen []string)
}

// choice adds a flag that takes one of some words.
func choice[T ~string](cmd *cobra.Command, value *T, name, usage string, words ...string) {
	addChoice(cmd, name, usage, &choiceValue{words: words, store: func(chosen []string) { *value = T(chosen[0]) }})
}

// choices adds a flag that takes any of some words, with commas or by being repeated.
func choices[T ~string](cmd *cobra.Command, values *[]T, name, usage string, words ...string) {
	addChoice(cmd, name, usage, &choiceValue{words: words, list: true, store: func(chosen []string) {
		*values = nil
		for _, word := range chosen {
			*values = append(*values, T(word))
		}
	}})
}

func addChoice(cmd *cobra.Command, name, usage string, value *choiceValue) {
	usage, note, hasNote := strings.Cut(usage, " (")
	usage += ": " + strings.Join(value.words, ", ")
	if hasNote {
		usage += " (" + note
	}
	cmd.Flags().Var(value, name, usage)
	// This fails only for a flag that is missing or has a completion already.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(value.words, cobra.ShellCompDirectiveNoFileComp))
}

func (c *choiceValue) Set(text string) error {
	words := strings.Split(strings.ToLower(text), ",")
	if !c.list {
		c.chosen = nil
		words = []string{strings.ToLower(text)}
	}
	for _, word := range words {
		word = strings.TrimSpace(word)
		if !slices.Contains(c.words, word) {
			return fmt.Errorf("use one of %s", strings.Join(c.words, ", "))
		}
		if !slices.Contains(c.chosen, word) {
			c.chosen = append(c.chosen, word)
		}
	}
	c.store(c.chosen)
	return nil
}

func (c *choiceValue) String() string { return strings.Join(c.chosen, ",") }
func (c *choiceValue) Type() string   { return "word" }
