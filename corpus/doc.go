// Package corpus analyses many recordings at once.
//
// [Find] turns files, folders, lists and Kaldi data folders into recordings.
// [Run] annotates them on all cores and writes the results into a folder,
// skipping those that an earlier run has done; [Each] hands the annotations to
// a function instead. One bad recording never stops the others, and no result
// depends on the number of workers or shards.
//
// To read the code, start at Run in run.go, which has a run from top to bottom.
// Each of its steps is a package under internal.
package corpus
