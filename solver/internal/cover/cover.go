// Package cover solves the cardinality problem behind the fewest letters to add
// to an alphabet. A binder can be given a name in three ways, each for one
// letter: a bar for a name that is only plain, unless that name is live there;
// a new bar letter; and, if the binder is used, a plain letter for a name that
// has only its bar. The first way makes it a kind of set cover.
package cover

import (
	"context"
	"slices"

	"github.com/barsat/barsat/internal/sat"
)

// A Problem lists what the alphabet has and what the binders lack.
type Problem struct {
	PlainOnly, BarOnly int // how many names have only that letter
	Demands            []Demand
}

// A Demand is a binder's need for more names.
type Demand struct {
	Names int
	Used  bool   // the names need both letters
	Live  []bool // for each plain-only name, whether it is live across the binder
}

// A Plan meets all demands.
type Plan struct {
	Barred  []int // the plain-only names that get a bar letter, in order
	NewBars int
	Plains  int // how many bar-only names, old or new, get a plain letter
}

// Cost returns how many letters the plan adds.
func (p Plan) Cost() int { return len(p.Barred) + p.NewBars + p.Plains }

// Cheapest returns a plan with the fewest letters. Plain-only names are mostly
// constants, so it prefers the plan that bars none.
func Cheapest(ctx context.Context, p Problem, maxClauses int) (Plan, error) {
	// A name that is live at none of the binders is as good as any letter can be.
	classes, idle := p.classes()
	idle = idle[:min(len(idle), p.complete(nil).Plains)]
	best := p.complete(idle)
	unbarred := p.complete(nil)
	if unbarred.Cost() == best.Cost() {
		best = unbarred
	}
	if len(classes) == 0 || best.Cost() == len(idle) {
		return best, nil
	}
	c, err := newCircuit(p, idle, classes, maxClauses)
	if err != nil {
		return Plan{}, err
	}
	s, err := sat.Load(ctx, &c.clauses, sat.Options{MaxClauses: maxClauses})
	if err != nil {
		return Plan{}, err
	}
	defer s.Close()
	for least := c.floor.Cost(); least < best.Cost(); {
		bound := (least + best.Cost()) / 2
		barred, ok, err := c.solve(ctx, s, bound)
		switch {
		case err != nil:
			return Plan{}, err
		case ok:
			best = p.complete(barred)
		default:
			least = bound + 1
		}
	}
	return best, nil
}

// classes groups the plain-only names that are live at the same binders, and so
// interchangeable. It sets apart those live at none, and drops those live at all.
func (p Problem) classes() (classes [][]int, idle []int) {
	index := map[string]int{}
	key := make([]byte, len(p.Demands))
	for name := range p.PlainOnly {
		for i, d := range p.Demands {
			key[i] = 0
			if d.Live[name] {
				key[i] = 1
			}
		}
		i, known := index[string(key)]
		switch {
		case !slices.Contains(key, 0):
		case !slices.Contains(key, 1):
			idle = append(idle, name)
		case known:
			classes[i] = append(classes[i], name)
		default:
			index[string(key)] = len(classes)
			classes = append(classes, []int{name})
		}
	}
	return classes, idle
}

// lacks returns how many names d still needs once these have bars.
func (d Demand) lacks(barred []int) int {
	n := d.Names
	for _, name := range barred {
		if !d.Live[name] {
			n--
		}
	}
	return n
}

// complete returns the cheapest plan that bars exactly these names.
func (p Problem) complete(barred []int) Plan {
	plan := Plan{Barred: slices.Sorted(slices.Values(barred))}
	for _, d := range p.Demands {
		if d.Used {
			plan.Plains = max(plan.Plains, d.lacks(barred))
		} else {
			plan.NewBars = max(plan.NewBars, d.lacks(barred))
		}
	}
	plan.NewBars = max(plan.NewBars, plan.Plains-p.BarOnly)
	return plan
}
