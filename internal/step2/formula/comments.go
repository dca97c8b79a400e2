package formula

import (
	"context"
	"fmt"
	"io"

	"github.com/barsat/barsat/internal/sat/cnf"
	"github.com/barsat/barsat/internal/text/lex"
)

// WriteComments names the variables. Names are spelled as in inputs, so none can break its line.
func (f *Formula) WriteComments(ctx context.Context, w io.Writer) error {
	if f.P.Refuted != "" {
		_, err := fmt.Fprintf(w, "c unsatisfiable: %s\n", f.P.Refuted)
		return err
	}
	noun, h := f.P.PlaceNoun(), f.P.H
	comment := func(l cnf.Lit, format string, args ...any) error {
		if _, err := fmt.Fprintf(w, "c %d: %s\n", l, fmt.Sprintf(format, args...)); err != nil {
			return err
		}
		return ctx.Err()
	}
	described := make([]bool, len(f.Members))
	for _, n := range f.Nodes {
		if described[n.Member] {
			continue
		}
		described[n.Member] = true
		was := f.P.X.At(n.Place).Letter
		for i, name := range f.Members[n.Member].Names {
			is := was
			if was.Bar {
				is.Name = h.Names[name]
			}
			if err := comment(f.names.first[n.Member]+cnf.Lit(i), "%v at %s %d is named %v", was, noun, n.Place+1, is); err != nil {
				return err
			}
		}
	}
	for node, n := range f.Nodes {
		for i, q := range f.states.options[node] {
			p := f.promise(node, i)
			if !p.written || p.lit < 0 || p.lit == cnf.True {
				continue
			}
			if err := comment(p.lit, "state %s reads %s %d", lex.Spell(h.StateName(q), false), noun, n.Place+1); err != nil {
				return err
			}
		}
	}
	if int(f.declared()) == f.variables {
		return nil
	}
	_, err := fmt.Fprintf(w, "c %d to %d: auxiliary (a name is taken, a tree rule is used, at most one)\n", f.declared()+1, f.variables)
	return err
}
