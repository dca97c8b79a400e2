package main

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/cmd/barsat/internal/lines"
	"github.com/barsat/barsat/nf"
)

// A jsonDifference is a line that equiv, diff and test --all print, and that --known reads.
type jsonDifference struct {
	Result *bool    `json:"result"`
	Inputs []string `json:"inputs"`
	First  string   `json:"first"`
	Second string   `json:"second"`
	Trace  []string `json:"trace"` // before the last input; it shows where made-up values come from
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
		file := in.openLater(t, path)
		defer file.Close()
		for l := range lines.Read(file, shownPath(path), in.MaxBytes) {
			if l.Err != nil {
				return nil, l.Err
			}
			d, err := parseKnown(l.Text)
			if err != nil {
				return nil, l.Locate(&nf.SyntaxError{Column: 1, Cause: err.Error()})
			}
			if d != nil {
				kinds = append(kinds, d.Kind())
			}
		}
	}
	return kinds, nil
}

// parseKnown returns the last step of a line's difference, or nil for a yes or an unknown.
func parseKnown(text string) (*ra.Difference, error) {
	const expected = `expected a line of diff --json, such as {"inputs":["del(a)"],"first":"no","second":"gone"}`
	var line struct {
		jsonDifference
		Reason string `json:"reason"`
	}
	if !json.Valid([]byte(text)) {
		return nil, errors.New(expected + "; this line is not valid JSON, and a comment starts with #")
	}
	if json.Unmarshal([]byte(text), &line) != nil {
		return nil, errors.New(expected)
	}
	if len(line.Inputs) == 0 {
		if line.Result != nil && *line.Result || line.Reason != "" {
			return nil, nil
		}
		return nil, errors.New(expected)
	}
	var actions [3]ra.Action
	for i, spelled := range []string{line.Inputs[len(line.Inputs)-1], line.First, line.Second} {
		var err error
		if actions[i], err = ra.ParseAction(spelled); err != nil {
			return nil, fmt.Errorf("%q is no action; %s", spelled, expected)
		}
	}
	return &ra.Difference{Input: actions[0], First: &actions[1], Second: &actions[2]}, nil
}
