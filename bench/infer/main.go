// Command infer measures inference from logs beside simple baselines, on generated
// workflows, programs and machines, and on a folder of labelled logs if one is given.
//
//	go run ./bench/infer [-seeds N] [-run REGEX] [-public FOLDER]
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"regexp"
	"slices"
	"time"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/logs"
	"github.com/barsat/barsat/learn/infer"
)

// A problem is a log to learn from, and traces to judge the result by.
type problem struct {
	train, good, bad []ra.Trace
	truth            *ra.Automaton // if it is a machine
}

// A group is problems of one kind, which share a row of the table.
type group struct {
	name     string
	noise    float64 // the option to infer with
	problems func() []problem
	// goodPerBad is how many good traces F1 assumes for each bad one. If 0, they count as they are.
	goodPerBad float64
}

func main() {
	seeds := flag.Int("seeds", 4, "the problems of each kind and size")
	run := flag.String("run", "", "measure only the rows whose names match this regular expression")
	public := flag.String("public", "", "a folder with files NAME_train, NAME_test_abnormal and perhaps NAME_test_normal, at any depth")
	caution := flag.Int("caution", 0, "as for barsat infer")
	verbose := flag.Bool("v", false, "print each model")
	flag.Parse()
	wanted, err := regexp.Compile(*run)
	if err != nil {
		log.Fatal(err)
	}
	groups := slices.Concat(workflowGroups(*seeds), handleGroups(*seeds), machineGroups(*seeds))
	if *public != "" {
		more, err := publicGroups(*public)
		if err != nil {
			log.Fatal(err)
		}
		groups = append(groups, more...)
	}

	fmt.Printf(rowFormat, "row", "exact", "locations", "unchecked", "alarms", "caught", "F1", baselineNames(), "seconds")
	for _, g := range groups {
		if !wanted.MatchString(g.name) {
			continue
		}
		r := row{baselines: make([]tally, len(baselines))}
		for _, p := range g.problems() {
			model, err := r.measure(p, infer.LogOptions{Caution: *caution, Noise: g.noise})
			if err != nil {
				log.Fatalf("%s: %v", g.name, err)
			}
			if *verbose {
				fmt.Println(model)
			}
		}
		r.print(g)
	}
}

// A tally counts one detector's verdicts.
type tally struct{ good, falseAlarms, bad, caught int }

func (t *tally) add(p problem, falseAlarms, caught int) {
	t.good += len(p.good)
	t.bad += len(p.bad)
	t.falseAlarms += falseAlarms
	t.caught += caught
}

func (t tally) f1(goodPerBad float64) float64 {
	falseAlarms := float64(t.falseAlarms)
	if goodPerBad > 0 {
		falseAlarms *= goodPerBad * float64(t.bad) / float64(t.good)
	}
	return 2 * float64(t.caught) / (float64(t.caught+t.bad) + falseAlarms)
}

// A row sums up the problems of a group.
type row struct {
	problems, exact, locations int
	unchecked                  int // good traces
	barsat                     tally
	baselines                  []tally
	time                       time.Duration
}

func (r *row) measure(p problem, o infer.LogOptions) (*ra.Automaton, error) {
	ctx := context.Background()
	start := time.Now()
	result, err := infer.FromLogs(ctx, logs.Events(p.train...), o)
	if err != nil {
		return nil, err
	}
	r.time += time.Since(start)

	model := result.Automaton
	good, bad := logs.Judge(model, p.good...), logs.Judge(model, p.bad...)
	r.problems++
	r.locations += len(model.Definition().Locations)
	r.unchecked += good.Unchecked
	r.barsat.add(p, good.Failed, bad.Failed)
	for i, b := range baselines {
		objects := b.learn(p.train)
		r.baselines[i].add(p, count(p.good, objects), count(p.bad, objects))
	}

	// A workflow counts as exact if no verdict is wrong, and a machine if it is equivalent.
	exact := good.Passed == len(p.good) && bad.Failed == len(p.bad)
	if exact && p.truth != nil {
		difference, err := ra.Equiv(ctx, model, p.truth, ra.EquivOptions{MustSpeak: true})
		if err != nil {
			return nil, err
		}
		exact = difference == nil
	}
	if exact {
		r.exact++
	}
	return model, nil
}

const (
	rowFormat      = "%-40s %6s %9v %9s %7s %7s %6s %s %7s\n"
	baselineFormat = "%8s"
)

func baselineNames() (names string) {
	for _, b := range baselines {
		names += fmt.Sprintf(baselineFormat, b.name)
	}
	return names
}

func (r *row) print(g group) {
	percent := func(part, whole int) string { return fmt.Sprintf("%.2f%%", 100*float64(part)/float64(whole)) }
	f1 := func(t tally) string { return fmt.Sprintf("%.3f", t.f1(g.goodPerBad)) }
	others := ""
	for _, t := range r.baselines {
		others += fmt.Sprintf(baselineFormat, f1(t))
	}
	t := r.barsat
	fmt.Printf(rowFormat, g.name, fmt.Sprint(r.exact, "/", r.problems), r.locations/r.problems, percent(r.unchecked, t.good),
		percent(t.falseAlarms, t.good), percent(t.caught, t.bad), f1(t), others, fmt.Sprintf("%.1f", r.time.Seconds()))
}

func count(traces []ra.Trace, objects detector) int {
	n := 0
	for _, steps := range traces {
		if objects(steps) {
			n++
		}
	}
	return n
}
