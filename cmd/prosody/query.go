package main

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/prosody/prosody/export/mate/query"
	"github.com/prosody/prosody/export/mate/standoff"
	"github.com/prosody/prosody/internal/files/atomicfile"
)

type queryRun struct {
	documentRun
	output, format string
	columns        []string
}

func newQueryCommand() *cobra.Command {
	var run queryRun
	command := &cobra.Command{
		Use:   "query EXPR PATH...",
		Short: "Search MATE documents across levels",
		Long: `Query finds the elements that meet some conditions, in every folder of MATE XML
under the paths. Each folder is one recording. Times are seconds.

  TYPE a, TYPE b, ... where CONDITION      joined by and, or, not and brackets
  no TYPE c                                a variable that must match nothing

  a.NAME                an attribute, or text, start, end, duration; alone, "has it"
  = != < <= > >=        compare with a number, a word, a "string" or another attribute
  ~ !~                  match the whole value with a regular expression
  a in b, a contains b, a overlaps b       by time
  a before b, a after b [within SECONDS]   by time
  a precedes b, a follows b                neighbours of one type
  a links b             a's href or children lead to b
  a on b                a cross-level link ties them, as a label to its syllable`,
		Example: `  # every T tone on a stressed syllable
  prosody query 'intone t, syllable s where t.type = T and s.stress and t in s' out

  # every rise on the last word before a break 4
  prosody query 'pitmove p, word w, breakindex b where p.type ~ "&?[1-5]" and p on w and b links w and b.type = 4' out

  # every accent in a noun chunk, as a cross-level document
  prosody query 'tobitone t, ch c where t.class = pitaccent and c.type = N and t in c' out -o accents.xml`,
		Args: cobra.MinimumNArgs(2),
		RunE: func(_ *cobra.Command, args []string) error { return run.run(args[0], args[1:]) },
	}
	run.register(command, "print no warnings")
	command.Flags().StringVarP(&run.output, "output", "o", "", "write to `FILE`, not to standard output")
	command.Flags().StringVar(&run.format, "format", "", "csv or xldct (default: xldct if the output ends in .xml, or else csv)")
	command.Flags().StringSliceVar(&run.columns, "columns", nil, "the `FIELDS` of the CSV, such as t.value,s.duration")
	return command
}

func (r *queryRun) run(expression string, paths []string) error {
	q, err := query.Parse(expression)
	if err != nil {
		return usagef("query: %w", err)
	}
	folders, err := r.find(paths)
	if err != nil {
		return err
	}
	write := func(out io.Writer) error {
		w, err := r.newWriter(q, out)
		if err != nil {
			return usageError{err}
		}
		if len(folders) == 0 {
			return errReported
		}
		return r.search(q, folders, w)
	}
	switch {
	case r.output == "" || r.output == "-":
		err = write(r.command.OutOrStdout())
	case isAmongDocuments(r.output, folders):
		err = usagef("%s is one of the documents to search; delete it, or write somewhere else", r.output)
	case !slices.Contains([]string{".csv", ".txt"}, strings.ToLower(filepath.Ext(r.output))) && isForeign(r.output, "<xldct"):
		err = usagef("%s exists and is not the result of a query; delete it, or write somewhere else", r.output)
	default:
		err = atomicfile.Write(r.output, write)
	}
	if err != nil {
		return err
	}
	return r.outcome()
}

func (r *queryRun) newWriter(q *query.Query, out io.Writer) (query.Writer, error) {
	switch {
	case r.format == "csv" || r.format == "" && !strings.EqualFold(filepath.Ext(r.output), ".xml"):
		return q.CSV(out, r.columns...)
	case r.format != "xldct" && r.format != "":
		return nil, errors.New("--format must be csv or xldct")
	case r.columns != nil:
		return nil, errors.New("--columns is for CSV only")
	}
	return q.XLDCT(out, filepath.Dir(r.output)), nil
}

func (r *queryRun) search(q *query.Query, folders []standoff.Folder, w query.Writer) error {
	var absent []string // from every folder so far
	searched := false
	err := r.inOrder(folders, func(folder standoff.Folder) func() error {
		result, err := q.Search(folder)
		return func() error {
			if err != nil {
				r.fail(err)
				return nil
			}
			r.remarkOnSlips(result.Slips())
			here := result.Absent()
			if !searched {
				absent = here
				searched = true
			}
			absent = slices.DeleteFunc(absent, func(name string) bool { return !slices.Contains(here, name) })
			return w.Write(r.command.Context(), result)
		}
	})
	if err != nil {
		return err
	}
	if len(absent) > 0 {
		r.remark("prosody: warning: no document has %s", strings.Join(absent, " or "))
	}
	return w.Close()
}

func (r *queryRun) remarkOnSlips(slips []*standoff.Problem) {
	if len(slips) > 0 {
		first := slips[0]
		r.remark("prosody: warning: %s:%d: %v (slips in this folder: %d; 'prosody validate' lists them)", first.Path, first.Line, first.Err, len(slips))
	}
}

func isAmongDocuments(path string, folders []standoff.Folder) bool {
	existing, err := os.Stat(path)
	return err == nil && slices.ContainsFunc(folders, func(folder standoff.Folder) bool {
		return slices.ContainsFunc(folder.Files, func(file string) bool {
			info, err := os.Stat(file)
			return err == nil && os.SameFile(existing, info)
		})
	})
}
