package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strings"
)

// ErrJobFailed is the error for a job that was awaited and did not end well.
var ErrJobFailed = errors.New("the run has failures")

// Submit queues the jobs, each to start when the one before has ended in any
// way, and calls queued with each one's id. With wait it returns only when the
// last has ended.
func (p Plan) Submit(ctx context.Context, wait bool, queued func(job Job, id string)) error {
	jobs, err := p.Jobs()
	if err != nil {
		return err
	}
	if _, err := exec.LookPath("sbatch"); err != nil {
		return errors.New("sbatch is not on the PATH; submit from a Slurm login node, or see the scripts with --dry-run")
	}
	if err := os.MkdirAll(p.Logs, 0o777); err != nil {
		return err
	}
	var id string
	for i, job := range jobs {
		options := []string{"--parsable"}
		if id != "" {
			options = append(options, "--dependency=afterany:"+id)
		}
		if wait && i == len(jobs)-1 {
			options = append(options, "--wait")
		}
		id, err = sbatch(ctx, job, options)
		if id != "" {
			queued(job, id)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// sbatch returns the id of the job if it was queued, even with an error.
func sbatch(ctx context.Context, job Job, options []string) (id string, err error) {
	var complaint bytes.Buffer
	cmd := exec.CommandContext(ctx, "sbatch", options...)
	cmd.Stdin, cmd.Stderr = strings.NewReader(job.Script), &complaint
	printed, err := cmd.Output()
	id = string(regexp.MustCompile(`(?m)^\d+\b`).Find(printed)) // a site may print notices too
	switch {
	case ctx.Err() != nil:
		return id, errors.New("interrupted; jobs that are queued go on, unless you scancel them")
	case id == "":
		reason := strings.Join(strings.Fields(complaint.String()), " ")
		return "", fmt.Errorf("sbatch refused %s (%s); check the options for your cluster", job.Name, reason)
	case err != nil:
		return id, ErrJobFailed
	}
	return id, nil
}
