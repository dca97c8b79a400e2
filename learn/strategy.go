package learn

import (
	"math"

	"github.com/barsat/barsat/nf"
)

// A strategy says what the assistant adds to the paper's. Only [newStrategy]
// looks at Options.Plain and at the teacher's method.
type strategy struct {
	cache              bool // the learner's queries are answered from the cache
	presumeNoneFree    bool // without Options.Constants, a name is free only once a counterexample shows it
	checkKnown         bool // a hypothesis must agree with what is known before the teacher sees it
	answersToCheck     int  // how many earlier answers that includes
	cyclicNames        bool // step 1 names binders in a cycle, and the learner gets the rotations too
	prune              bool // the teacher sees no rule that step 1 never takes
	alphaCloseFrom     int  // hypotheses of so many states are made α-closed
	alphaCloseAnyOrder bool // and so are all, once values are seen to die in any order
	growth             Growth
	rechooseAlphabet   bool // new letters are chosen for all counterexamples together
	minimizeAlphabet   bool // an exact result is learned again, over fewer letters
	shrink             bool // the result loses the states that its bar language does not need
	confirm            bool // the answers that the result rests on are asked twice
}

const (
	unlimited = math.MaxInt
	// answersPerComparison can be checked in about the time that it takes to compare two automata.
	answersPerComparison = 200
)

func newStrategy(o Options, method Method) strategy {
	s := strategy{alphaCloseFrom: unlimited, growth: Restart, confirm: method == ByTesting}
	if o.Plain {
		return s
	}
	s.cache = true
	s.presumeNoneFree = true
	s.checkKnown = true
	s.answersToCheck = unlimited
	s.cyclicNames = o.Kind == nf.Word
	s.prune = true
	s.alphaCloseAnyOrder = method != ByTesting && o.Kind != nf.Tree
	s.growth = o.Growth
	s.rechooseAlphabet = true
	s.minimizeAlphabet = o.Constants == nil
	s.shrink = o.Kind == nf.Word
	if method == ByComparison {
		s.answersToCheck = answersPerComparison
	}
	switch {
	case method == ByTesting && o.Kind == nf.Word:
		s.alphaCloseFrom = 0
	case method != ByTesting && o.Kind == nf.Lasso:
		s.alphaCloseFrom = largeBuchi
	}
	return s
}
