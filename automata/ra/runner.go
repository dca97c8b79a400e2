package ra

import (
	"context"
	"slices"
	"strconv"

	"github.com/barsat/barsat/automata/ra/internal/recent"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/text/lex"
)

// What a configuration takes in memory, and each of its registers besides its text.
const (
	configBytes   = 48
	registerBytes = 16
)

// A Runner follows one trace through an automaton, a step at a time. [Automaton.Run] and
// the monitor of package trace both use it. It shares memory with the runners that
// [Runner.Another] returns, so only one goroutine at a time may use any of them.
type Runner struct {
	shared  *runners
	threads []thread
	seen    *recent.Set // the values of the trace, if a machine makes any up
	hidden  int         // how many fresh values the trace has not shown
	escaped bool        // a run went where the model says nothing, or was dropped, so the trace cannot be rejected
}

// runners is what the runners of one automaton share.
type runners struct {
	*Automaton
	meter   *quota.Meter
	initial []thread
	makesUp bool
	live    [][]bool // worked out when two threads are first compared

	// Buffers.
	next []thread
	keys map[string]struct{}
	key  []byte
}

// A thread is one of the runs that are followed at once.
type thread struct {
	Config
	history *history // nil unless the caller wants the transitions
}

// NewRunner returns a runner at the start of a trace. To tell that a fresh value is
// new, it remembers at least the last 65,536 values of the trace.
//
// A step fails once ctx has ended, or if it leads to over maxStates configurations
// at once, or 5 million if that is 0.
func NewRunner(ctx context.Context, a *Automaton, maxStates int) (*Runner, error) {
	if err := a.checkNil(ctx); err != nil {
		return nil, err
	}
	shared := newRunners(ctx, a, maxStates)
	shared.makesUp = slices.ContainsFunc(a.def.Lines, func(l Line) bool { return l.Output.madeUp() > 0 })
	return shared.start(), nil
}

func newRunners(ctx context.Context, a *Automaton, maxStates int) *runners {
	initial := each(a.Initial(), func(c Config) thread { return thread{Config: c} })
	return &runners{Automaton: a, meter: quota.New(ctx, maxStates), initial: initial}
}

func (s *runners) start() *Runner {
	r := &Runner{shared: s, threads: slices.Clone(s.initial)}
	if s.makesUp {
		r.seen = &recent.Set{}
	}
	return r
}

// Another returns a runner at the start of another trace. It costs less than [NewRunner].
func (r *Runner) Another() *Runner { return r.shared.start() }

// Step reads a step, and returns Accepted if some run can take it. Otherwise the runner
// stays where it was. An acceptor looks only at the input.
//
// A machine must give the step's output, and each value that it makes up must be new.
// A step with no output agrees with any output. If the machine made up a value there, any
// value that is new in a later step may be that one.
//
// The error is an [*nf.LimitError] or the context's, and it sticks.
func (r *Runner) Step(step Step) (Verdict, error) {
	s := r.shared
	step = step.written()
	s.next = s.next[:0]
	escapes := r.escaped
	if s.def.Kind == Machine {
		escapes = r.stepMachine(step) || escapes
	} else {
		escapes = r.stepAcceptor(step.Input) || escapes
	}
	switch {
	case !s.meter.Work(1):
		return Unchecked, s.meter.Err()
	case len(s.next) == 0 && escapes:
		return Unchecked, nil
	case len(s.next) == 0:
		return Rejected, nil
	}
	r.escaped = escapes
	r.moveOn(step)
	return Accepted, nil
}

// moveOn takes the threads that a step has led to.
func (r *Runner) moveOn(step Step) {
	r.threads = append(r.threads[:0], r.shared.next...)
	if r.seen != nil {
		r.seen.Add(step.Input.Values...)
		if step.Output != nil {
			r.seen.Add(step.Output.Values...)
		}
	}
}

// stepAcceptor takes each transition that matches, and reports whether some run escapes.
func (r *Runner) stepAcceptor(input Action) (escapes bool) {
	s := r.shared
	for _, t := range r.threads {
		escapes = escapes || t.Location == Nowhere
		for move := range s.Moves(t.Config, input) {
			s.reach(t.take(move))
		}
		if !s.meter.Work(quota.Lookup + len(t.Registers)) {
			break
		}
	}
	return escapes
}

func (t thread) take(move Move) thread {
	if t.history == nil {
		return thread{Config: move.Next}
	}
	return thread{move.Next, &history{t.history, move.Line}}
}

// reach adds a thread to the next ones, unless one of them differs from it only in
// registers that are never read again.
func (s *runners) reach(t thread) {
	if len(s.next) == 0 { // most runs are alone, and need no keys
		s.next = append(s.next, t)
		return
	}
	if len(s.next) == 1 {
		s.forgetKeys()
		s.isNew(s.next[0].Config)
	}
	if s.isNew(t.Config) {
		s.next = append(s.next, t)
		s.meter.States(len(s.next))
		// Those before the step are still held, and each new one has a key.
		s.meter.Fits(len(s.next) * (3*configBytes + 2*registerBytes*len(t.Registers) + len(s.key)))
	}
}

func (s *runners) forgetKeys() {
	const mostCleared = 64 // clearing a map takes as long as it once was large
	if s.keys == nil || len(s.keys) > mostCleared {
		s.keys = map[string]struct{}{}
	}
	clear(s.keys)
}

// isNew notes a configuration's location and live values, and reports whether they are new.
func (s *runners) isNew(c Config) bool {
	if s.live == nil {
		s.live = s.def.liveRegisters()
	}
	s.key = lex.AppendSized(s.key[:0], strconv.Itoa(c.Location))
	for i, value := range c.Registers {
		if s.live[c.Location][i] {
			s.key = lex.AppendSized(s.key, value)
		}
	}
	_, known := s.keys[string(s.key)]
	if !known {
		s.keys[string(s.key)] = struct{}{}
	}
	return !known
}

// End returns the verdict on a trace that ends here. A machine's may end anywhere, and
// an acceptor's in a final location.
func (r *Runner) End() Verdict {
	switch {
	case r.shared.def.Kind == Machine || slices.ContainsFunc(r.threads, r.shared.isFinal):
		return Accepted
	case r.mayEscape():
		return Unchecked
	}
	return Rejected
}

func (s *runners) isFinal(t thread) bool {
	return t.Location != Nowhere && s.def.Locations[t.Location].Final
}

func (r *Runner) mayEscape() bool {
	return r.escaped || slices.ContainsFunc(r.threads, func(t thread) bool { return t.Location == Nowhere })
}

// Locations returns the names of the locations that some run is in, in the automaton's order.
func (r *Runner) Locations() []string {
	locations := each(r.threads, func(t thread) int { return t.Location })
	slices.Sort(locations)
	locations = slices.DeleteFunc(slices.Compact(locations), func(q int) bool { return q == Nowhere })
	return each(locations, func(q int) string { return r.shared.def.Locations[q].Name })
}

// A RunnerStatus is what a program that keeps many runners needs to know of each.
type RunnerStatus struct {
	Configs int // how many configurations its runs are in
	Bytes   int // roughly how much memory it takes
	// Stuck says that no run has a transition left. Then a machine leaves any further
	// step unchecked, and an acceptor rejects it.
	Stuck bool
	// AtStart says that the runner is the same as a new one, so a caller need not keep it.
	AtStart bool
	// Forgot says that the trace has more values than are remembered.
	Forgot bool
}

// Status describes the runner as it is now.
func (r *Runner) Status() RunnerStatus {
	s := r.shared
	status := RunnerStatus{Configs: len(r.threads), Bytes: r.seen.Bytes(), Forgot: r.seen.Forgot()}
	status.Stuck = s.def.Kind == Machine || !r.mayEscape()
	status.AtStart = status.Bytes == 0 && !r.escaped && slices.EqualFunc(r.threads, s.initial, func(t, u thread) bool {
		return t.Location == u.Location && slices.Equal(t.Registers, u.Registers)
	})
	for _, t := range r.threads {
		status.Stuck = status.Stuck && len(s.linesFrom(t.Location)) == 0
		status.Bytes += configBytes
		for _, value := range t.Registers {
			status.Bytes += registerBytes + len(value)
		}
	}
	return status
}
