// Package branch solves a space as a constraint problem. It guesses a state or a
// name, prunes again, and takes the guess back if a domain becomes empty or the
// live names cannot be matched.
//
// So it starts wherever the input is tightest, and sees a pigeonhole behind any
// choice. It learns no clauses; where those count, gini is the faster.
package branch

import (
	"math/rand/v2"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/step2/problem"
)

// The search starts again after so many failures, and a little later each time.
// It changes its strategy, and keeps its weights and what it has refuted for good.
const firstRestart, restartGrowth = 48, 1.1

// A guess gives a value to a variable.
type guess struct {
	value  int32
	before mark
}

type search struct {
	*network
	meter   *quota.Meter
	guesses []guess
	nodes   *int

	random   *rand.Rand
	strategy strategy
	culprit  int32   // the variable whose guess failed last, until one succeeds
	saved    []int32 // for each variable, the value that it was last given
}

// Solve returns a solution, or nil if there is none. It adds its guesses to nodes.
func Solve(m *quota.Meter, space *problem.Space, nodes *int) (*problem.Solution, error) {
	n, err := newNetwork(m, space)
	if err != nil {
		return nil, err
	}
	s := &search{network: n, meter: m, nodes: nodes, random: rand.New(rand.NewPCG(0, 0)), strategy: byFailures, culprit: problem.None}
	s.saved = make([]int32, len(n.variables))
	for v := range s.saved {
		s.saved[v] = n.variables[v].first
	}
	consistent, err := s.propagate(m)
	if !consistent {
		return nil, err
	}
	for allowed := float64(firstRestart); ; allowed *= restartGrowth {
		solution, decided, err := s.run(int(allowed))
		if decided || err != nil {
			return solution, err
		}
		if len(s.guesses) > 0 {
			s.undo(s.guesses[0].before)
			s.guesses = s.guesses[:0]
		}
		s.culprit = problem.None
		s.strategy = (s.strategy + 1) % strategies
	}
}

// run searches until it has an answer, or has failed so many times.
func (s *search) run(failures int) (_ *problem.Solution, decided bool, err error) {
	for failures > 0 {
		v := s.chooseVariable()
		if v == problem.None {
			return s.solution(), true, nil
		}
		g := guess{s.chooseValue(v), s.mark()}
		s.guesses = append(s.guesses, g)
		*s.nodes++
		s.assign(g.value)
		consistent, err := s.propagate(s.meter)
		if consistent {
			s.saved[v] = g.value
			s.culprit = problem.None
		} else if s.culprit == problem.None {
			s.culprit = v
		}
		for !consistent && err == nil {
			if len(s.guesses) == 0 {
				return nil, true, nil
			}
			failures--
			consistent, err = s.takeBack()
		}
		if err != nil {
			return nil, false, err
		}
	}
	return nil, false, nil
}

// takeBack replaces the last guess with its opposite.
func (s *search) takeBack() (consistent bool, err error) {
	g := s.guesses[len(s.guesses)-1]
	s.guesses = s.guesses[:len(s.guesses)-1]
	s.undo(g.before)
	s.variables[s.owner[g.value]].weight++
	s.remove(g.value)
	return s.propagate(s.meter)
}
