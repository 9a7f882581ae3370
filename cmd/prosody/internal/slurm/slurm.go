// Package slurm spreads a run over a cluster as a chain of batch jobs.
// [Plan.Jobs] writes their scripts, and [Plan.Submit] queues them.
package slurm

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
)

// A Plan is a command to be run in shards.
type Plan struct {
	Command []string // the program and its flags
	Inputs  []string
	Folder  string // in which the command runs; absolute
	Logs    string // folder for what the jobs print; absolute

	Shards   int
	Speakers int      // how many need a profile before the shards start
	Cores    int      // for each task
	Options  []string // for sbatch, each as --name or --name=value
}

// A Job is one batch script.
type Job struct {
	Name, Script string
}

// Jobs returns the jobs in the order in which they must run.
func (p Plan) Jobs() ([]Job, error) {
	if err := p.validate(); err != nil {
		return nil, err
	}
	var jobs []Job
	if p.Speakers > 0 {
		jobs = append(jobs, p.job("prosody-speakers", min(p.Speakers, p.Shards), "--stage=speakers"))
	}
	return append(jobs, p.job("prosody-shards", p.Shards), p.job("prosody-merge", 0, "--stage=merge")), nil
}

// validate keeps text from escaping the #SBATCH line that it is written on.
func (p Plan) validate() error {
	longOption := regexp.MustCompile(`^--[a-z][a-z-]*(=[^\r\n\x00]*)?$`)
	for _, option := range p.Options {
		if !longOption.MatchString(option) {
			return fmt.Errorf("%q is not an option for sbatch; write it on one line, as --name or --name=value", option)
		}
	}
	if strings.ContainsAny(p.Logs, "\r\n\\") {
		return fmt.Errorf("sbatch cannot put its logs into %q; choose an output folder without a line break or backslash", p.Logs)
	}
	return nil
}

// job returns an array of so many tasks, or for none a plain job.
func (p Plan) job(name string, tasks int, flags ...string) Job {
	options := []string{"--job-name=" + name, fmt.Sprintf("--cpus-per-task=%d", p.Cores)}
	command := quoteAll(p.Command) + " " + quoteAll(append(flags, fmt.Sprintf("--jobs=%d", p.Cores)))
	log := name + "-%j.log"
	if tasks > 0 {
		options = append(options, fmt.Sprintf("--array=0-%d", tasks-1))
		command += fmt.Sprintf(` --shard="$SLURM_ARRAY_TASK_ID/%d"`, tasks)
		log = name + "-%A_%a.log"
	}
	options = append(options, "--output="+filepath.Join(strings.ReplaceAll(p.Logs, "%", "%%"), log))

	var script strings.Builder
	script.WriteString("#!/bin/sh\n")
	for _, option := range append(options, p.Options...) {
		fmt.Fprintf(&script, "#SBATCH %s\n", quoteOption(option))
	}
	fmt.Fprintf(&script, "cd %s || exit\nexec %s -- %s\n", quote(p.Folder), command, quoteAll(p.Inputs))
	return Job{name, script.String()}
}

// isPlain reports whether text needs no quotes.
func isPlain(text string) bool {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_%+,./:=@-"
	return text != "" && strings.Trim(text, plain) == ""
}

// quote makes any text one word of the shell.
func quote(text string) string {
	if isPlain(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

func quoteAll(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = quote(word)
	}
	return strings.Join(quoted, " ")
}

// quoteOption is like quote for a directive, which sbatch splits by rules of its own.
func quoteOption(option string) string {
	if isPlain(option) {
		return option
	}
	name, value, _ := strings.Cut(option, "=")
	return name + `="` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(value) + `"`
}
