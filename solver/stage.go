package solver

import "github.com/barsat/barsat/internal/limits/quota"

// A method is one way from a question Q to an answer A.
type method[Q, A any] struct {
	name    string
	applies func(attempt, Q) bool
	run     func(attempt, *quota.Meter, Q) (A, error)
	// share is the length of its turns, compared with those of the others; 0 stands for 1.
	share int
	// expects, if not nil, gives the steps within which it is likely to decide. Its turns are longer
	// until then, and later only when it reports progress.
	expects   func(Q) int64
	headStart int64
	// essential, if not nil, reports whether a limit that it meets is that of the whole attempt.
	essential func(attempt) bool
}

// A stage has the methods that take turns on one kind of question.
type stage[Q, A any] struct {
	methods []method[Q, A]
	// own, if not nil, copies the parts of a question that a method may change.
	own func(Q) Q
}

func (s stage[Q, A]) applicable(a attempt, q Q) []method[Q, A] {
	var methods []method[Q, A]
	for _, method := range s.methods {
		if method.applies(a, q) {
			methods = append(methods, method)
		}
	}
	return methods
}

// race returns the first answer. Each method has its own question and its own stats, so
// that they can run side by side.
func (s stage[Q, A]) race(a attempt, m *quota.Meter, q Q) (A, error) {
	methods := s.applicable(a, q)
	if len(methods) == 1 {
		return methods[0].run(a, m, q)
	}
	type outcome struct {
		answer A
		stats  *Stats
	}
	stats := make([]Stats, len(methods))
	workers := make([]quota.Worker[outcome], len(methods))
	for i, method := range methods {
		w := &workers[i]
		w.Independent = true
		w.HeadStart = method.headStart
		w.Essential = method.essential != nil && method.essential(a)
		w.Share = method.share
		w.Run = func(m *quota.Meter) (outcome, error) {
			a, q := a, q
			a.stats = &stats[i]
			if s.own != nil {
				q = s.own(q)
			}
			if method.expects != nil {
				m.Expect(method.expects(q))
			}
			answer, err := method.run(a, m, q)
			return outcome{answer, a.stats}, err
		}
	}
	winner, err := quota.Race(m, workers...)
	for i := range stats {
		if &stats[i] != winner.stats {
			a.stats.add(stats[i])
		}
	}
	if winner.stats != nil { // last, as the formula that counts is the winner's
		a.stats.add(*winner.stats)
	}
	return winner.answer, err
}
