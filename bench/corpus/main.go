// Corpus measures how often a tested model is wrong, and what the tests cost. It learns
// generated systems of many shapes in memory, and compares each result with its system.
//
//	go run ./bench/corpus [-systems N] [-seeds N] [-models FOLDER] [-only REGEX]
//
// A change to the tester stays only if it does better here; ablate.sh switches off its parts.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"text/tabwriter"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/automata/ra"
)

// A row of the report is some systems of one shape, or one public model.
type row struct {
	name    string
	systems []*ra.Automaton
}

func main() {
	var b bench
	systems := flag.Int("systems", 30, "generate `N` systems of each shape")
	draw := flag.Uint64("draw", 1, "the `SEED` of the generated systems")
	folder := flag.String("models", "", "also learn each machine in `FOLDER`")
	only := flag.String("only", "", "run the rows whose name has a match of `REGEX`")
	flag.IntVar(&b.seeds, "seeds", 2, "learn each system with `N` seeds")
	flag.IntVar(&b.options.TestBudget, "test-budget", 0, "send at most `N` inputs in a round of tests")
	flag.BoolVar(&b.stopsWhenRight, "until-right", false, "skip the tests of a hypothesis that is right")
	average := flag.String("average", "geometric", "sum up costs by their `KIND` of average: geometric, mean or median")
	flag.BoolVar(&b.verbose, "v", false, "show each wrong model's shortest fault")
	flag.Parse()
	log.SetFlags(0)

	if averages[*average] == nil {
		log.Fatalf("there is no average %q", *average)
	}
	wanted, err := regexp.Compile(*only)
	if err != nil {
		log.Fatal(err)
	}
	public, err := readModels(*folder)
	if err != nil {
		log.Fatal(err)
	}
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "\truns\twrong\tfalse claims\tresets / inputs until right\tin all\t")
	var all tally
	for _, r := range append(generate(*systems, *draw), public...) {
		if len(r.systems) == 0 || !wanted.MatchString(r.name) {
			continue
		}
		t, err := b.measure(context.Background(), r)
		if err != nil {
			log.Fatal(err)
		}
		t.print(table, r.name, averages[*average])
		all = append(all, t...)
	}
	all.print(table, "all", averages[*average])
	if err := table.Flush(); err != nil {
		log.Fatal(err)
	}
}

func generate(systems int, draw uint64) []row {
	var rows []row
	for _, shape := range shapes {
		r := row{name: shape.name}
		for i := range systems {
			r.systems = append(r.systems, shape.draw(dice{rand.New(rand.NewPCG(draw, uint64(i)))}))
		}
		rows = append(rows, r)
	}
	return rows
}

// readModels returns a row for each machine in a folder, and names the other files.
func readModels(folder string) ([]row, error) {
	if folder == "" {
		return nil, nil
	}
	entries, err := os.ReadDir(folder)
	var rows []row
	for _, entry := range entries {
		f, err := format.ReadFile(filepath.Join(folder, entry.Name()), format.Options{Registers: true})
		if err != nil || f.Registers == nil || f.Registers.Kind() != ra.Machine {
			log.Printf("skipped %s, which is no machine that barsat reads", entry.Name())
			continue
		}
		rows = append(rows, row{entry.Name(), []*ra.Automaton{f.Registers}})
	}
	return rows, err
}
