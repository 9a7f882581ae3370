// Package version names this build of the program.
package version

// Number is the release. Outputs record it, and a run redoes results that an
// earlier one wrote.
const Number = "0.3.0"

// Program is how outputs name their maker.
const Program = "prosody " + Number
