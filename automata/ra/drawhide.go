package ra

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/barsat/barsat/automata/internal/equality"
	"github.com/barsat/barsat/automata/internal/picture"
	"github.com/barsat/barsat/internal/limits/quota"
)

// hide chooses the transitions and locations to show, and says in the caption what it left out.
func (p *drawing) hide(ctx context.Context, o DrawOptions) error {
	p.hiddenLines = make([]bool, len(p.def.Lines))
	p.kept = map[int]bool{}
	for _, line := range slices.AppendSeq(slices.Clip(o.Keep), maps.Keys(p.steps)) {
		p.kept[line] = true
	}
	var causes []string
	for _, pattern := range o.Hide {
		matching, err := p.a.linesMatching(ctx, pattern)
		if err != nil {
			return err
		}
		causes = append(causes, pattern.String()+" ("+plural(p.hideLines(matching), "transition")+")")
	}
	if o.HideSinks {
		sinks := p.sinks()
		touching := each(p.def.Lines, func(l Line) bool { return l.To.Location != Nowhere && sinks[l.To.Location] })
		if lines := p.hideLines(touching); lines > 0 {
			names := each(keep(p.def.Locations, sinks), func(q Location) string { return q.Name })
			causes = append(causes, "the way into "+listSome(names)+" ("+plural(lines, "transition")+")")
		}
	}
	p.hiddenLocations = make([]bool, len(p.def.Locations))
	if len(causes) > 0 {
		p.hideCutOffLocations()
		p.caption = append(p.caption, "hidden: "+picture.Text(strings.Join(causes, "; "), 2*picture.MostCaption))
	}
	return nil
}

// hideLines hides the marked transitions, and returns how many were shown until now.
func (p *drawing) hideLines(marked []bool) (count int) {
	for line := range marked {
		if marked[line] && !p.hiddenLines[line] && !p.kept[line] {
			p.hiddenLines[line] = true
			count++
		}
	}
	return count
}

// sinks marks the locations that no transition leaves, unless they are initial or final.
func (p *drawing) sinks() []bool {
	sinks := each(p.def.Locations, func(q Location) bool { return !q.Final })
	for _, start := range p.def.Initial {
		sinks[start.Location] = false
	}
	for _, l := range p.def.Lines {
		sinks[l.From] = sinks[l.From] && l.To.Location == l.From
	}
	return sinks
}

// hideCutOffLocations hides those that no edge is left to join to the picture.
func (p *drawing) hideCutOffLocations() {
	p.hiddenLocations = slices.Repeat([]bool{true}, len(p.def.Locations))
	for _, start := range p.def.Initial {
		p.hiddenLocations[start.Location] = false
	}
	for line, l := range p.def.Lines {
		if p.hiddenLines[line] || l.From == l.To.Location {
			continue
		}
		p.hiddenLocations[l.From] = false
		if l.To.Location != Nowhere {
			p.hiddenLocations[l.To.Location] = false
		}
	}
}

// linesMatching says for each transition whether every step that its guard allows matches
// a pattern of one step.
func (a *Automaton) linesMatching(ctx context.Context, p *Pattern) ([]bool, error) {
	if err := p.suits(a); err != nil {
		return nil, err
	}
	if !p.parts().IsStep() {
		return nil, p.errorAt(p.parts().Source().Start, "this must be one step, as in quit or _ / closed")
	}
	f := newFinder(quota.New(ctx, 0), a, p.parts())
	start := f.store.Mark()
	unknown := func(string) symbol { return f.store.Add(equality.Met) }
	matching := make([]bool, len(a.def.Lines))
	for i := range a.def.Lines {
		l := &a.def.Lines[i]
		terms := f.model.frame(each(a.def.Locations[l.From].Registers, unknown), each(a.def.Inputs[l.Input].Sorts, unknown))
		terms[MadeUp] = f.makeUp(l.Output.madeUp())
		f.model.split(f.search, l, &terms, func() {
			matching[i] = true
			f.avoid(f.search, p.parts().Stages()[0].Wanted, f.stepOf(l, &terms), f.names, func() { matching[i] = false })
		}, nil)
		f.store.Undo(start)
	}
	return matching, quota.Explain(f.meter.Err(), "the guards are too large to compare with the pattern")
}
