package main

import (
	"fmt"
	"io"
	"slices"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/cmd/barsat/internal/atomicfile"
	"github.com/barsat/barsat/cmd/barsat/internal/overwrite"
	"github.com/barsat/barsat/internal/text/message"
)

// writeFile writes a result whole or not at all.
func writeFile(path string, write func(io.Writer) error) error {
	if err := atomicfile.Write(path, write); err != nil {
		return notWritten(path, err)
	}
	return nil
}

func notWritten(path string, cause error) error {
	return message.Errorf("%s is not written: %w", path, cause)
}

// checkSideFile refuses a bad file for a flag whose result goes with the answers on standard output.
// It is called before any work is done.
func checkSideFile(fs *pflag.FlagSet, name string) error {
	if fs.Lookup(name).Value.String() == "-" {
		return fmt.Errorf("--%s needs a file, as standard output has the answers", name)
	}
	return checkUnshared(fs, name)
}

// checkUnshared fails if the file that a flag writes is also an argument, or the file of another flag.
func checkUnshared(fs *pflag.FlagSet, name string) error {
	path := fs.Lookup(name).Value.String()
	if path == "" || path == "-" {
		return nil
	}
	others := slices.Clone(fs.Args())
	fs.Visit(func(f *pflag.Flag) {
		if propertiesOf(f).takes == aFile && f.Name != name {
			others = append(others, valuesOf(f)...)
		}
	})
	for _, other := range others {
		if overwrite.SamePath(other, path) {
			return fmt.Errorf("--%s would overwrite %s; name another file", name, other)
		}
	}
	return nil
}
