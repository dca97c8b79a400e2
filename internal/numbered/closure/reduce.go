package closure

import (
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/closure/internal/simulation"
	"github.com/barsat/barsat/internal/numbered/table"
)

// Reduce returns a machine for words or lassos with the same literal language,
// shrunk by simulation. The result means nothing if the meter fails.
func (m *Machine) Reduce(meter *quota.Meter) *Machine {
	g := simulation.Graph{Start: m.Start, Accept: m.Accept}
	for i, r := range m.Rules {
		g.Edges = append(g.Edges, simulation.Edge{From: r.From, Label: r.Label, To: m.to[i]})
	}
	g = simulation.Reduce(g, meter)
	t := table.Table{Kind: m.Kind, States: len(g.Accept), Start: table.Ints(g.Start), Accept: table.Marked(g.Accept)}
	for _, e := range g.Edges {
		t.Rules = append(t.Rules, table.Rule{From: int(e.From), Label: int(e.Label), To: []int{int(e.To)}})
	}
	return m.withTable(t, meter)
}
