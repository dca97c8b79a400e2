package solver

import (
	"context"
	"errors"
	"fmt"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/traces/data"
	"github.com/barsat/barsat/nf"
)

// A Monitor reads a word of names one at a time, and tells after each whether the
// word is in the language, or still can be. It is not safe for concurrent use.
//
// It keeps only the names that some run may still read, so a word of any length
// takes bounded memory if the runs are few. Under Global it must also keep every
// name that it has seen.
type Monitor struct{ reader *data.Reader }

// Monitor returns a monitor at the start of a word. Under the semantics Bar and
// Literal, each name that it reads is a plain letter, and so free. Once ctx has
// ended, its steps fail.
func (s *Solver) Monitor(ctx context.Context) (*Monitor, error) {
	switch {
	case ctx == nil:
		return nil, quota.ErrNoContext
	case s.h == nil:
		return nil, errors.New("the automaton is nil")
	}
	if err := data.CheckWords(s.h); err != nil {
		return nil, err
	}
	model, err := s.model(ctx)
	if err != nil {
		return nil, err
	}
	return &Monitor{model.NewReader(ctx)}, nil
}

// Step reads a name, which may be any text. It reports whether some run is still
// alive; once none is, the word is rejected however it goes on.
//
// With more than Options.MaxStates runs, the error is an [*nf.LimitError], and all
// later steps fail too.
func (m *Monitor) Step(name string) (alive bool, err error) {
	return m.reader.Step(lex.Canonical(name))
}

// Finish reads the rest of the word, and forgets each name after its last use,
// so nothing may be read after it. It returns how many letters it read with some
// run still alive.
func (m *Monitor) Finish(rest nf.Input) (int, error) {
	last := data.LastPlaces(rest)
	for p, l := range rest.All() {
		alive, err := m.Step(l.Name)
		if err != nil || !alive {
			return p, err
		}
		if last[p] {
			m.Forget(l.Name)
		}
	}
	return rest.Len(), nil
}

// Forget takes the promise that a name will not be read again, which frees its
// memory and merges the runs that differ only in holding it. If the name does come,
// the answers mean nothing.
func (m *Monitor) Forget(name string) { m.reader.Forget(lex.Canonical(name)) }

// Accepting reports whether the word so far is in the language.
func (m *Monitor) Accepting() bool { return m.reader.Accepting() }

// acceptsData is Accepts for Local and Global.
func (s *Solver) acceptsData(ctx context.Context, x nf.Input) (bool, error) {
	for p, l := range x.All() {
		if l.Bar {
			return false, fmt.Errorf("%v semantics is for inputs with no bars, and place %d has %v: drop the bars, or use bar semantics",
				s.options.Semantics, p+1, l.Letter)
		}
	}
	if !data.Binds(s.h) {
		return s.h.Accepts(ctx, x)
	}
	model, err := s.model(ctx)
	if err != nil {
		return false, err
	}
	return model.Accepts(ctx, x)
}

func (s *Solver) model(ctx context.Context) (*data.Model, error) {
	if model := s.data.Load(); model != nil {
		return model, nil
	}
	freshness := data.Never
	semantics := s.options.Semantics
	switch {
	case semantics > Global:
		return nil, fmt.Errorf("%v is no semantics", semantics)
	case semantics == Local:
		freshness = data.Local
	case semantics == Global:
		freshness = data.Global
	}
	model, err := data.NewModel(ctx, s.h, freshness, s.options.MaxStates)
	if err == nil && ctx.Err() == nil {
		s.data.Store(model)
	}
	return model, err
}
