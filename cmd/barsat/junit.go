package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/cmd/barsat/internal/atomicfile"
	"github.com/barsat/barsat/cmd/barsat/internal/overwrite"
	"github.com/barsat/barsat/findings"
	"github.com/barsat/barsat/internal/text/message"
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

// check refuses, before any work is done, a file that the command line names for another purpose.
func (j *junitFile) check() error {
	if j.path == "-" {
		return errors.New("--junit needs a file, as standard output has the answers")
	}
	return checkUnshared(j.flags, "junit")
}

// write does nothing unless the flag is given.
func (j *junitFile) write(suites ...findings.Suite) error {
	if j.path == "" {
		return nil
	}
	return writeFile(j.path, func(w io.Writer) error { return findings.WriteJUnit(w, suites...) })
}

// writeFile writes a result other than that of -o, whole or not at all.
func writeFile(path string, write func(io.Writer) error) error {
	if err := atomicfile.Write(path, write); err != nil {
		return message.Errorf("%s is not written: %w", path, err)
	}
	return nil
}

// checkUnshared fails if the file that a flag writes is also an argument, or the file of another flag.
func checkUnshared(fs *pflag.FlagSet, name string) error {
	path := fs.Lookup(name).Value.String()
	others := append([]string{}, fs.Args()...)
	fs.Visit(func(f *pflag.Flag) {
		d, _ := f.Value.(declared)
		if d.takes != aFile || f.Name == name {
			return
		}
		if list, ok := d.Value.(pflag.SliceValue); ok {
			others = append(others, list.GetSlice()...)
		} else {
			others = append(others, d.String())
		}
	})
	for _, other := range others {
		if path != "" && path != "-" && overwrite.SamePath(other, path) {
			return fmt.Errorf("--%s would overwrite %s; name another file", name, other)
		}
	}
	return nil
}
