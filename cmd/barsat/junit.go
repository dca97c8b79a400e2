package main

import (
	"io"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/findings"
)

// junitFile is the flag --junit.
type junitFile struct {
	path  string
	flags *pflag.FlagSet
}

func junitFlag(fs *pflag.FlagSet) *junitFile {
	j := &junitFile{flags: fs}
	fileFlag(fs, &j.path, "junit", "also write the answers to `FILE` as JUnit XML")
	return j
}

func (j *junitFile) check() error { return checkSideFile(j.flags, "junit") }

// write does nothing unless the flag is given.
func (j *junitFile) write(suites ...findings.Suite) error {
	if j.path == "" {
		return nil
	}
	return writeFile(j.path, func(w io.Writer) error { return findings.WriteJUnit(w, suites...) })
}
