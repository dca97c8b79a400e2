package driver

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"time"

	"github.com/barsat/barsat/learn/driver/internal/document"
	"github.com/barsat/barsat/learn/driver/internal/names"
	"github.com/barsat/barsat/learn/driver/internal/reply"
	"github.com/barsat/barsat/learn/driver/internal/template"
)

// lingerTime is how long a request goes on after the run has been stopped, if what it
// makes must be cleaned up. Only its reply has the new id.
const lingerTime = 2 * time.Second

// A cleanup is a request that removes a value of a sort.
type cleanup struct {
	*request
	sorts []string // of its arguments
}

func (r *specReader) readCleanups(sort string, v *document.Value) {
	for _, item := range v.Items() {
		var args arguments
		req, _ := r.request(item, &args)
		c := cleanup{request: req}
		for _, hole := range args.holes {
			if _, known := r.sorts[hole.Name]; !known {
				r.fail(item.PartErrorf(hole.String(), "no input takes the sort %s; %s", hole.Name, document.Suggest(hole.Name, r.sortOrder)))
			}
			c.sorts = append(c.sorts, hole.Name)
		}
		if !slices.Contains(c.sorts, sort) {
			r.fail(item.Errorf("cleanup is sent for each value of %s, so it needs the hole %v", sort, template.Hole{Name: sort}))
		}
		r.cleanups[sort] = append(r.cleanups[sort], c)
	}
}

// A chore is a cleanup with its values.
type chore struct {
	request *request
	values  []*names.Value
}

// chores are those of a query, from first to last.
type chores []chore

// noteChores adds the cleanups for the values of one step. A hole of another sort takes
// that step's value, or else the query's latest. If stored is set, the system has done what
// the step asked, and may have made any value in it.
func (s *system) noteChores(step []*names.Value, stored bool) {
	for _, v := range step {
		if len(s.spec.cleanups[v.Sort]) == 0 {
			continue
		}
		// What the system merely showed may be someone else's, and so may an id that barsat has guessed.
		isGuess := v.Origin == names.Spelled && s.spec.makes(v.Sort) && !stored
		if v.Origin == names.Constant || v.Origin == names.Shown || isGuess {
			continue
		}
		for _, c := range slices.Backward(s.spec.cleanups[v.Sort]) {
			next, ok := newChore(c, slices.Concat(s.query.table.Values(), step, []*names.Value{v}))
			isSame := func(c chore) bool { return c.request == next.request && slices.Equal(c.values, next.values) }
			if ok && !slices.ContainsFunc(s.chores, isSame) {
				s.chores = append(s.chores, next)
			}
		}
	}
}

// makes reports whether the system makes up values of a sort.
func (s *spec) makes(sort string) bool {
	binds := func(f field) bool { return f.binds && f.sort == sort }
	return slices.ContainsFunc(s.rules.Made, func(p reply.Pattern) bool { return p.Sort == sort }) ||
		slices.ContainsFunc(s.inputs, func(in input) bool { return slices.ContainsFunc(in.fields, binds) })
}

// mayStore is false for the methods that only read (RFC 9110, 9.2.1), and for DELETE.
func (r *request) mayStore() bool {
	return !slices.Contains([]string{http.MethodGet, http.MethodHead, http.MethodOptions, http.MethodTrace, http.MethodDelete}, r.method)
}

// newChore fills each hole with the last candidate of its sort.
func newChore(c cleanup, candidates []*names.Value) (chore, bool) {
	last := map[string]*names.Value{}
	for _, v := range candidates {
		last[v.Sort] = v
	}
	next := chore{request: c.request}
	for _, sort := range c.sorts {
		next.values = append(next.values, last[sort])
	}
	return next, !slices.Contains(next.values, nil)
}

// cleanUp removes what the query has made, the newest first. What is left when it fails
// is kept for the next call.
func (s *system) cleanUp(ctx context.Context) error {
	if len(s.chores) == 0 {
		return nil
	}
	s.log.write(remark, "clean up")
	// The query may have closed its sockets, or left them in the middle of something.
	_, isStream := s.spec.medium.(*streamMedium)
	if isStream && (s.failed || s.spec.address != nil) {
		if err := s.connect(ctx); err != nil {
			return err
		}
		if err := s.sendResets(ctx); err != nil {
			return err
		}
	}
	s.used = true
	for len(s.chores) > 0 {
		last := len(s.chores) - 1
		if err := s.do(ctx, s.chores[last]); err != nil {
			return err
		}
		s.chores = s.chores[:last]
	}
	return nil
}

// isMoot reports whether an id of a chore has since been given to another value.
func (s *system) isMoot(c chore) bool { return slices.ContainsFunc(c.values, s.query.table.IsShadowed) }

func (s *system) do(ctx context.Context, c chore) error {
	if s.owners != nil {
		defer s.owners.Step(false)()
	}
	if s.isMoot(c) {
		return nil
	}
	answers, err := s.exchange(ctx, c.request, wires(c.values), nil)
	if err != nil {
		return err
	}
	// The query may have removed it already, and a command's status does not tell that from a failure.
	if a := answers[c.request.client]; a.outcome > absent && s.spec.address != nil {
		s.warn(failedCleanup.about(c.request), &Error{
			Cause: fmt.Sprintf("answered a cleanup with %.200q, so it may keep what barsat made; mend cleanup", s.query.show(a)),
			Sent:  c.request.show(wires(c.values)),
		})
	}
	return nil
}

// lingering returns a context that ends lingerTime after another.
func lingering(ctx context.Context) (context.Context, func()) {
	late, cancel := context.WithCancel(context.WithoutCancel(ctx))
	if ctx.Err() != nil {
		cancel()
	}
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(lingerTime, cancel) })
	return late, func() {
		stop()
		cancel()
	}
}
