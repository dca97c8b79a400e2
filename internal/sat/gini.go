package sat

import (
	"context"
	"fmt"
	"reflect"

	"github.com/go-air/gini"
	"github.com/go-air/gini/inter"
	"github.com/go-air/gini/z"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/sat/cnf"
	"github.com/barsat/barsat/nf"
)

// What gini takes before it has learned a clause, and what it may take: leastMiB,
// or more if the limit on clauses is above its default.
const (
	variableBytes, clauseBytes = 224, 64
	leastMiB, clausesPerMiB    = 1400, 14_300
)

// checkMemory returns a limit's error if gini would need too much memory.
func checkMemory(variables, clauses, maxClauses int) error {
	need := (variableBytes*int64(variables) + clauseBytes*int64(clauses)) >> 20
	allowed := max(leastMiB, maxClauses/clausesPerMiB)
	if need <= int64(allowed) {
		return nil
	}
	detail := fmt.Sprintf("gini needs about %d MiB for %d variables and %d clauses; it grows with the limit on clauses", need, variables, clauses)
	return &nf.LimitError{Resource: quota.Memory, Max: allowed, Detail: detail}
}

// giniSatisfiable is what gini returns with a model.
const giniSatisfiable = 1

// A giniSolver keeps clear of the faults of gini v1.0.4. Solving again after an
// answer of unsatisfiable can end the process; start guards against that. It never
// calls Deactivate, which can cause a wrong answer, Try, which leaves its deadline
// behind, or Copy, whose result searches badly.
type giniSolver struct {
	gini               *gini.Gini
	variables, clauses int
	maxClauses         int
	refuted            bool // whatever is assumed
	core               []cnf.Lit

	searching bool        // a search has started, and its answer is not yet given
	paused    inter.Solve // not nil while gini's goroutine waits for Unpause
	finished  bool        // gini has an answer
	answer    int
	steps     int64 // granted and used; gini itself may be ahead
}

func newGini(variables, clauses, maxClauses int) *giniSolver {
	const room = 2 // gini needs some for variable 0, and fails with none for clauses
	return &giniSolver{gini: gini.NewVc(variables+room, clauses+room), variables: variables, maxClauses: maxClauses}
}

func (g *giniSolver) add(clause []cnf.Lit) error {
	g.abandon()
	if len(clause) == 0 {
		g.refuted = true
	}
	if g.refuted {
		return nil
	}
	for _, l := range clause {
		g.variables = max(g.variables, l.Var())
	}
	g.clauses++
	if err := checkMemory(g.variables, g.clauses, g.maxClauses); err != nil {
		return err
	}
	for _, l := range clause {
		g.gini.Add(z.Dimacs2Lit(int(l)))
	}
	g.gini.Add(z.LitNull)
	return nil
}

// start prepares a search, which resume then runs.
func (g *giniSolver) start(assumptions []cnf.Lit) {
	g.abandon()
	g.searching = true
	g.core = nil
	if g.refuted {
		return
	}
	// Closing a clause, even this tautology, clears the conflict of the last search.
	g.gini.Add(z.Var(1).Pos())
	g.gini.Add(z.Var(1).Neg())
	g.gini.Add(z.LitNull)
	for _, l := range assumptions {
		g.variables = max(g.variables, l.Var())
		g.gini.Assume(z.Dimacs2Lit(int(l)))
	}
}

// resume runs the search for so many more steps.
//
// gini can be paused only about every 20,000 propagations, and may miss a turn.
// But a pause does not change its search. So it is left to run ahead, and an answer
// is held back until the steps granted cover it.
func (g *giniSolver) resume(ctx context.Context, steps int64) (cnf.Model, error) {
	if g.refuted {
		g.searching = false
		return nil, nil
	}
	granted := g.steps + min(steps, Unlimited)
	for !g.finished && (g.paused == nil || g.propagations() <= granted) {
		g.advance()
		if err := ctx.Err(); err != nil && !g.finished {
			return nil, err
		}
	}
	g.steps = min(granted, g.propagations())
	if g.propagations() > granted {
		return nil, ErrPaused
	}
	g.searching, g.finished = false, false
	if g.answer == giniSatisfiable {
		return g.model(), nil
	}
	for _, l := range g.gini.Why(nil) {
		g.core = append(g.core, cnf.Lit(l.Dimacs()))
	}
	g.refuted = len(g.core) == 0
	return nil, nil
}

// advance lets gini search until its next pause, or its answer.
func (g *giniSolver) advance() {
	handle := g.paused
	if handle == nil {
		handle = g.gini.GoSolve()
	} else {
		handle.Unpause()
	}
	answer, paused := handle.Pause()
	if paused {
		g.paused = handle
		return
	}
	g.paused = nil
	g.finished = true
	g.answer = answer
}

// abandon gives up the search, if there is one.
func (g *giniSolver) abandon() {
	if !g.searching {
		return
	}
	if g.paused != nil {
		g.paused.Unpause() // Stop would hang during a pause
		g.answer = g.paused.Stop()
		g.finished = g.answer != 0
		g.paused = nil
	}
	if g.finished && g.answer != giniSatisfiable && len(g.gini.Why(nil)) == 0 {
		g.refuted = true
	}
	g.searching, g.finished = false, false
}

// propagations reads gini's own count, which it does not export. gini must not be running.
func (g *giniSolver) propagations() int64 {
	v := reflect.ValueOf(g.gini)
	for _, field := range [...]string{"xo", "Trail", "Props"} {
		v = v.Elem().FieldByName(field)
	}
	return v.Int()
}

func (g *giniSolver) model() cnf.Model {
	model := make(cnf.Model, g.variables+1)
	// Past MaxVar, Value gives junk or panics. Those variables are in no clause.
	for v := z.Var(1); int(v) <= g.variables && v <= g.gini.MaxVar(); v++ {
		model[v] = g.gini.Value(v.Pos())
	}
	return model
}
