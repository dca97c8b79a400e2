package ra

import (
	"context"
	"encoding/binary"
	"errors"
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/traces/pattern"
)

// A Pattern is steps that occur in a trace in some order, with any others between
// them. [Automaton.Search] looks for one in a model, and package trace in logs. It is
// immutable and safe for concurrent use.
type Pattern pattern.Pattern

func (p *Pattern) parts() *pattern.Pattern { return (*pattern.Pattern)(p) }

// ParsePattern reads a pattern, such as
//
//	del(k); not set(k, _); get(k) / value(_)
//
// A name is one value throughout, and _ is any value or any action. A value stands for
// itself if it is in quotes, starts with a digit, or is among the constants, which
// should be those of the model. A step with no output matches any output. A step after
// "not" must not occur between its neighbours, which may be the ends of the trace.
//
//	read(f) or write(f)             either step
//	_ / not closed                  any other output
//	_ / ~"^5"                       a name that has a match of the regular expression
//	lock(t); lock(u) if t != u      only under the conditions
//	req(i); not resp(i) within 5s   no such step in that time; for logs only
//
// The error is an [*nf.SyntaxError].
func ParsePattern(text string, constants ...string) (*Pattern, error) {
	return scanAll(text, func(s *scanner) (*Pattern, error) { return readPattern(s, constants) })
}

// String returns the text that the pattern was read from.
func (p *Pattern) String() string {
	from := p.parts().Source()
	return strings.TrimSpace(from.Text[from.Start:])
}

// Timed reports whether the pattern has "within", which needs the times of a log.
func (p *Pattern) Timed() bool {
	return slices.ContainsFunc(p.parts().Stages(), func(st pattern.Stage) bool { return st.Within > 0 })
}

// OccursIn reports whether a whole trace contains the pattern. All its steps count as
// being at one time, so no deadline passes.
//
// A pattern that compares many names can have very many partial matches. If one step makes
// over maxStates, or 5 million if that is 0, the error is an [*nf.LimitError].
func (p *Pattern) OccursIn(ctx context.Context, trace Trace, maxStates int) (bool, error) {
	if p.isEmpty() {
		return false, errNoPattern
	}
	meter := quota.New(ctx, maxStates)
	steps := p.stepsIn(meter, trace)
	if !meter.OK() {
		return false, quota.Explain(meter.Err(), "the pattern was being matched against a trace of "+plural(len(trace), "step"))
	}
	return steps != nil, nil
}

var errNoPattern = errors.New("there is no pattern to find")

// isEmpty reports whether p is nil or the zero Pattern.
func (p *Pattern) isEmpty() bool { return p == nil || len(p.parts().Stages()) == 0 }

// stepsIn returns the indexes of the trace's steps that match the pattern's, or nil.
func (p *Pattern) stepsIn(meter *quota.Meter, trace Trace) []int {
	m := p.parts().NewMatcher(meter, false)
	var progress pattern.Progress
	var matches []pattern.Match
	for i := 0; i < len(trace) && matches == nil && meter.Fits(progress.Size()*m.EntryBytes()); i++ {
		input, output := (*pattern.Action)(&trace[i].Input), (*pattern.Action)(trace[i].Output)
		matches = m.Step(&progress, pattern.Step{Input: input, Output: output, Note: binary.AppendUvarint(nil, uint64(i))})
	}
	if matches == nil {
		matches = m.End(&progress)
	}
	if matches == nil {
		return nil
	}
	return each(matches[0].Notes, func(note string) int {
		i, _ := binary.Uvarint([]byte(note))
		return int(i)
	})
}
