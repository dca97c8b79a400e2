package main

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/barsat/barsat/automata/ra"
)

const (
	folds       = 5
	publicNoise = 0.002
	// Where the good test traces are missing, F1 assumes that about 3% of all traces are bad.
	assumedGoodPerBad = 33
)

// publicGroups returns a group for each labelled log in a folder. One with no good test
// traces is measured in folds of its training traces.
func publicGroups(folder string) ([]group, error) {
	var groups []group
	err := filepath.WalkDir(folder, func(path string, _ fs.DirEntry, err error) error {
		stem, isTraining := strings.CutSuffix(path, "_train")
		if err != nil || !isTraining {
			return err
		}
		train, errTrain := readTraces(path)
		good, errGood := readTraces(stem + "_test_normal")
		bad, errBad := readTraces(stem + "_test_abnormal")
		if err := errors.Join(errTrain, errGood, errBad); err != nil || len(bad) == 0 {
			return err
		}
		name, err := filepath.Rel(folder, stem)
		g := group{name: "public/" + filepath.ToSlash(name), noise: publicNoise}
		g.problems = func() []problem { return []problem{{train: train, good: good, bad: bad}} }
		if len(good) == 0 {
			g.goodPerBad = assumedGoodPerBad
			g.problems = func() []problem { return inFolds(train, bad) }
		}
		groups = append(groups, g)
		return err
	})
	if err == nil && len(groups) == 0 {
		err = errors.New(folder + " has no files NAME_train and NAME_test_abnormal")
	}
	return groups, err
}

func inFolds(good, bad []ra.Trace) []problem {
	problems := make([]problem, folds)
	for fold := range problems {
		p := &problems[fold]
		p.bad = bad
		for i, steps := range good {
			if i%folds == fold {
				p.good = append(p.good, steps)
			} else {
				p.train = append(p.train, steps)
			}
		}
	}
	return problems
}

// readTraces reads a trace from each line: its events as words, perhaps after a key and a
// comma. A file that does not exist has none.
func readTraces(path string) ([]ra.Trace, error) {
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var traces []ra.Trace
	for line := range strings.Lines(string(text)) {
		var steps ra.Trace
		for name := range strings.FieldsSeq(line[strings.LastIndex(line, ",")+1:]) {
			steps = append(steps, ra.Step{Input: ra.Action{Name: name}})
		}
		if len(steps) > 0 {
			traces = append(traces, steps)
		}
	}
	return traces, err
}
