package openapi

import (
	"cmp"
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/barsat/barsat/learn/driver/openapi/internal/description"
)

// A plan is all that a driver will say.
type plan struct {
	inputs  []*input
	sorts   []*sort // those that an input takes
	leftOut []Omission
}

var (
	errNoState = errors.New("its method neither changes nor shows a resource")
	errShared  = errors.New("it writes, but names no value of a query's own, so it would change what all queries share")
)

// newPlan leaves out what cannot be sent. As that may be what makes a sort, it then plans the rest anew.
func newPlan(operations []*description.Operation) *plan {
	reasons := map[*description.Operation]error{}
	for _, o := range operations {
		if o.Err != nil || slices.Contains([]string{http.MethodOptions, http.MethodTrace}, o.Method) {
			reasons[o] = cmp.Or(o.Err, errNoState)
		}
	}
	for {
		known := len(reasons)
		p := tryPlan(operations, reasons)
		if len(reasons) == known {
			return p
		}
	}
}

// tryPlan adds to the reasons for leaving an operation out.
func tryPlan(operations []*description.Operation, reasons map[*description.Operation]error) *plan {
	p := &plan{}
	names := namer{}
	var kept []*description.Operation
	for _, o := range operations {
		if reasons[o] != nil {
			p.leftOut = append(p.leftOut, Omission{o.Method, o.Path, reasons[o]})
			continue
		}
		kept = append(kept, o)
		p.inputs = append(p.inputs, &input{Operation: o, name: names.unique(inputName(o))})
	}
	c := newCatalogue(kept)
	c.findSources(p.inputs)
	for _, in := range p.inputs {
		if err := cmp.Or(c.fill(in), in.checkIsolated()); err != nil {
			reasons[in.Operation] = err
		}
		for _, s := range in.takes {
			s.taken = true
		}
	}
	for _, in := range p.inputs {
		in.fields = slices.DeleteFunc(in.fields, func(f field) bool { return !f.sort.taken || !f.sort.hasSource() })
	}
	p.sorts = slices.DeleteFunc(c.sorts, func(s *sort) bool { return !s.taken })
	p.setBounds()
	return p
}

func inputName(o *description.Operation) string {
	return cmp.Or(strings.Join(strings.Fields(o.ID), "_"), strings.Join(words(strings.ToLower(o.Method)+" "+o.Path), "_"))
}

// checkIsolated fails for an input such as DELETE /projects, which reaches beyond its query.
func (in *input) checkIsolated() error {
	reads := slices.Contains([]string{http.MethodGet, http.MethodHead, "QUERY"}, in.Method)
	makes := slices.ContainsFunc(in.fields, func(f field) bool { return f.binds })
	namesOne := slices.ContainsFunc(in.takes, func(s *sort) bool { return s.schema != nil || in.Method == http.MethodPost })
	if reads || makes || namesOne {
		return nil
	}
	return errShared
}

// valueBudget is how many values a first model holds. Each more about triples the time to learn it.
const valueBudget = 5

// setBounds gives each sort one value, and the first resources two, while the budget lasts.
// A second resource needs a second text.
func (p *plan) setBounds() {
	spare := valueBudget - len(p.sorts)
	for _, s := range p.sorts {
		s.max = 1
	}
	for _, s := range p.sorts {
		raised := []*sort{s}
		if s.texts != nil {
			raised = append(raised, s.texts)
		}
		if s.schema == nil || !s.hasSource() || len(raised) > spare {
			continue
		}
		spare -= len(raised)
		for _, r := range raised {
			r.max = 2
		}
	}
}

// cleanup returns the input that deletes a resource, or nil. It may take the other ids that making the resource took.
func (p *plan) cleanup(s *sort) *input {
	isUnknown := func(other *sort) bool {
		return other != s && (s.makers == nil || slices.ContainsFunc(s.makers, func(maker *input) bool { return !slices.Contains(maker.takes, other) }))
	}
	for _, in := range p.inputs {
		if in.Method == http.MethodDelete && in.item == s && s.hasSource() && in.body == "" && !slices.ContainsFunc(in.takes, isUnknown) {
			return in
		}
	}
	return nil
}

func (p *plan) secrets() (variables []string) {
	for _, in := range p.inputs {
		for _, c := range in.Credentials {
			variables = append(variables, secretVariable(c))
		}
	}
	slices.Sort(variables)
	return slices.Compact(variables)
}
