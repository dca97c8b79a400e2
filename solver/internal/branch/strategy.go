package branch

import (
	"math"

	"github.com/barsat/barsat/internal/step2/problem"
)

// A strategy says what to guess next. None suits all problems, so they take turns.
type strategy int

const (
	// byFailures takes the variable whose guess failed last, and else the one with the
	// fewest values for the failures that it was part of (last conflict, and dom/wdeg).
	byFailures strategy = iota
	// statesFirst does the same, but names last: a pigeonhole shows once the run is chosen.
	statesFirst
	// scarcestName takes the first entity with the fewest names, and gives it the name
	// with the fewest moves left. Where all names are needed, that one is the soonest lost.
	scarcestName
	strategies
)

// chooseVariable returns a variable with several values, or None.
func (s *search) chooseVariable() int32 {
	all := int32(len(s.variables))
	v := int32(problem.None)
	switch {
	case s.strategy == scarcestName:
		v = s.tightest(s.firstName, all, false)
	case s.culprit != problem.None && s.variables[s.culprit].size > 1:
		v = s.culprit
	case s.strategy == statesFirst:
		v = s.tightest(0, s.firstName, true)
	}
	if v == problem.None {
		v = s.tightest(0, all, true)
	}
	return v
}

// tightest returns the first variable of a range that has the fewest values, but several.
func (s *search) tightest(from, to int32, weighted bool) int32 {
	best, least := int32(problem.None), math.Inf(1)
	for v := from; v < to; v++ {
		x := &s.variables[v]
		weight := 1.0
		if weighted {
			weight = float64(x.weight)
		}
		if x.size > 1 && float64(x.size) < least*weight {
			best, least = v, float64(x.size)/weight
		}
	}
	s.work += int(to - from)
	return best
}

func (s *search) chooseValue(v int32) int32 {
	switch {
	case s.strategy == scarcestName && len(s.variables[v].cliques) > 0:
		return s.scarcest(v)
	case s.has(s.saved[v]):
		return s.saved[v]
	}
	values := s.domain(v)
	return values[s.random.IntN(len(values))]
}

// scarcest returns the name of a variable that has the fewest rows in its first clique.
// Noise makes each restart go another way.
func (s *search) scarcest(v int32) int32 {
	const noise = 0.25
	rivals := s.cliques[s.variables[v].cliques[0]].scope
	best, least := int32(problem.None), math.Inf(1)
	for _, value := range s.domain(v) {
		rows := 0
		for _, rival := range rivals {
			rows += s.rowsWith(s.valueOf(rival, s.meaning[value]))
		}
		score := float64(rows) * (1 + noise*s.random.Float64())
		if score < least {
			best, least = value, score
		}
	}
	return best
}

// rowsWith returns how many rows are left with a value, which may be None.
func (n *network) rowsWith(value int32) (rows int) {
	if value == problem.None {
		return 0
	}
	for c := n.firstCell[value]; c != problem.None; c = n.cells[c].next {
		rows += int(n.cells[c].rows)
		n.work++
	}
	return rows
}
