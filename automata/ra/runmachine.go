package ra

import (
	"slices"
	"strconv"
	"strings"

	"github.com/barsat/barsat/internal/text/lex"
)

// A machine has one run as long as a trace shows what it makes up. Where a step has
// no output, a hidden value stands in for what was made up. Each new value of a later
// step may be a hidden one, and the runner follows each such guess.

// hiddenPrefix starts a hidden value. It is not UTF-8, so no trace has it.
const hiddenPrefix = "\xff\x00hidden"

// maxGuesses is the most runs of a machine that are followed at once. Guesses multiply,
// and each step pays for all. Past this many, a trace can be accepted but not rejected.
const maxGuesses = 64

func isHidden(value string) bool { return strings.HasPrefix(value, hiddenPrefix) }

// written returns a step as a log would have it, where _ is a value like any other.
func (s Step) written() Step {
	s.Input = s.Input.written()
	if s.Output != nil && slices.Contains(s.Output.Values, Empty) {
		s.Output = new(s.Output.written())
	}
	return s
}

func (a Action) written() Action {
	if slices.Contains(a.Values, Empty) {
		a.Values = each(a.Values, shown)
	}
	return a
}

// shown returns what an output shows of a value: _ for an empty register.
func shown(value string) string {
	if value == Empty {
		return lex.Blank
	}
	return value
}

// stepMachine takes each run that gives the step's output, and reports whether some
// run escapes.
func (r *Runner) stepMachine(step Step) (escapes bool) {
	threads := r.threads
	if r.hidden > 0 {
		threads, escapes = r.guess(step)
	}
	for _, t := range threads {
		stale := false
		move, ok := r.shared.Step(t.Config, step.Input, func(position int) string {
			if step.Output == nil || position >= len(step.Output.Values) {
				r.hidden++
				return hiddenPrefix + strconv.Itoa(r.hidden)
			}
			stale = stale || !r.isFresh(step, position, t.Config)
			return step.Output.Values[position]
		})
		switch {
		case !ok:
			escapes = true
		case step.Output == nil || !stale && move.Output.written().Equal(*step.Output):
			r.shared.reach(t.take(move))
		}
	}
	return escapes
}

// isFresh reports whether the value at a position of a step's output has never occurred.
func (r *Runner) isFresh(step Step, position int, c Config) bool {
	value := step.Output.Values[position]
	return r.isUnseen(value) && value != lex.Blank && !slices.Contains(c.Registers, value) &&
		!slices.Contains(step.Input.Values, value) && !slices.Contains(step.Output.Values[:position], value)
}

func (r *Runner) isUnseen(value string) bool {
	return !r.seen.Has(value) && !r.shared.isConstant(value)
}

// guess returns the threads, and after them a copy for each way in which the new values
// of a step can be hidden ones. It also reports whether it has left some out.
func (r *Runner) guess(step Step) (threads []thread, tooMany bool) {
	threads = slices.Clip(r.threads)
	values := step.Input.Values
	if step.Output != nil {
		values = slices.Concat(values, step.Output.Values)
	}
	for i, value := range values {
		if !r.isUnseen(value) || slices.Contains(values[:i], value) {
			continue
		}
		for _, t := range threads {
			for j, held := range t.Registers {
				if !isHidden(held) || slices.Contains(t.Registers[:j], held) {
					continue
				}
				if len(threads) >= maxGuesses {
					return threads, true
				}
				threads = append(threads, t.revealing(held, value))
			}
		}
	}
	return threads, false
}

// revealing returns the thread with a value in place of a hidden one.
func (t thread) revealing(hidden, value string) thread {
	t.Registers = slices.Clone(t.Registers)
	for i, held := range t.Registers {
		if held == hidden {
			t.Registers[i] = value
		}
	}
	return t
}

// Recover goes on after a step that was rejected. An acceptor skips it. A machine may or
// may not have acted on its input, and the runner follows both, so that one fault does
// not make all later steps wrong.
func (r *Runner) Recover(step Step) {
	s := r.shared
	if s.def.Kind == Acceptor || step.Output == nil {
		return
	}
	step = step.written()
	s.next = s.next[:0]
	for _, t := range r.threads {
		move, ok := s.Step(t.Config, step.Input, func(position int) string {
			if position >= len(step.Output.Values) {
				return Empty
			}
			return step.Output.Values[position]
		})
		if ok {
			s.reach(t.take(move))
		}
	}
	for _, t := range r.threads {
		s.reach(t)
	}
	s.next = s.next[:min(len(s.next), maxGuesses)]
	r.moveOn(step)
}
