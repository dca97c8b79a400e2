package format

import (
	"bufio"
	"strings"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/nf"
)

// Bar and Timbuk files share the shape of a bottom-up rule: f(p, q) -> r.

// scanChildren appends the states in brackets, if any come next.
func (d *draft) scanChildren(s *lex.Scanner, children []int, state func() (int, error)) ([]int, error) {
	if !s.Eat("(") || s.Eat(")") {
		return children, nil
	}
	for more := true; more; more = s.Eat(",") {
		q, err := state()
		if err == nil {
			err = d.checkSize(0, len(children))
		}
		if err != nil {
			return nil, err
		}
		children = append(children, q)
	}
	if !s.Eat(")") {
		return nil, s.Expected("a comma or a closing bracket")
	}
	return children, nil
}

func (d *draft) addTreeRule(l nf.Label, at, parent int, children []int) error {
	l.Arity = len(children)
	label, err := d.labelled(l, at)
	if err != nil {
		return err
	}
	return d.addRule(parent, label, children...)
}

// scanTreeLabel reads letter.symbol, or a symbol alone.
func scanTreeLabel(s *lex.Scanner) (nf.Label, error) {
	at := s.Pos
	name, bar, err := s.Letter()
	if err != nil {
		return nf.Label{}, err
	}
	l := nf.Label{Letter: nf.Letter{Name: name, Bar: bar}}
	switch {
	case s.Eat("."):
		l.Symbol, err = s.Name()
	case l.Bar:
		err = s.Expected("a dot and a symbol after the binder, as in |a.f")
	default:
		l = nf.Label{Letter: blank, Symbol: name}
	}
	if err == nil && l.Symbol == "" {
		err = faultf(at, "a symbol cannot be empty")
	}
	return l, err
}

func writeTreeRule(w *bufio.Writer, r automata.Rule, labels, states []string, comma string) {
	put(w, labels[r.Label])
	if len(r.To) > 0 {
		put(w, "(", strings.Join(pick(states, r.To), comma), ")")
	}
	put(w, " -> ", states[r.From], "\n")
}
