package main

import (
	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/cmd/barsat/internal/known"
)

// A jsonDifference is a line that equiv, diff and test --all print, and that --known reads.
type jsonDifference struct {
	Result *bool    `json:"result"`
	Inputs []string `json:"inputs"`
	First  string   `json:"first"`
	Second string   `json:"second"`
	Trace  []string `json:"trace"` // before the last input; it shows where fresh values come from
}

func newJSONDifference(d *ra.Difference) jsonDifference {
	j := jsonDifference{Result: new(false), First: d.First.String(), Second: d.Second.String(), Trace: texts(d.Trace)}
	for _, step := range upTo(d) {
		j.Inputs = append(j.Inputs, step.Input.String())
	}
	return j
}

// knownFiles is the flag --known.
type knownFiles struct{ paths []string }

func knownFlag(fs *pflag.FlagSet) *knownFiles {
	k := &knownFiles{}
	listFlag(fs, &k.paths, aFile, "known", "pass over the kinds of difference in `FILE`, which has the JSON lines of an earlier run")
	return k
}

// read returns the kinds in all the files.
func (k *knownFiles) read(t *terminal, in *reading) ([]ra.DifferenceKind, error) {
	var kinds []ra.DifferenceKind
	for _, path := range k.paths {
		text, err := in.text(t, path)
		if err != nil {
			return nil, err
		}
		more, err := known.Parse(text)
		if err != nil {
			return nil, inFile(err, shownPath(path))
		}
		kinds = append(kinds, more...)
	}
	return kinds, nil
}
