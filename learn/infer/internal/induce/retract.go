package induce

import "slices"

// retract makes the model say nothing where a trace has come to an edge with another
// output. Of the edges on that trace's way it cuts the least used: that loses least,
// and it is the likeliest to be a wrong merge.
func (l *learner) retract() {
	for _, at := range l.dissent {
		way := l.wayTo(at)
		if way == nil {
			continue
		}
		rarest := slices.MinFunc(way, func(a, b *edge) int { return a.taken - b.taken })
		l.blamed = append(l.blamed, rarest)
		rarest.silent = rarest == way[len(way)-1]
		rarest.target = target{}
	}
}

// wayTo returns the edges of a trace up to and with one step, or nil if the model ends before.
func (l *learner) wayTo(last int32) []*edge {
	var way []*edge
	q := l.locations[0]
	for v := (visit{at: l.starts[l.traceAt(last)]}); ; {
		e := l.edgeOf(q, v)
		way = append(way, e)
		switch {
		case e.silent:
			return nil
		case v.at == last:
			return way
		case e.to == nil:
			return nil
		}
		q = e.to
		v = l.after(v, e.terms, nil)
	}
}
