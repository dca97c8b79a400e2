package ra

import (
	"math"
	"strconv"

	"github.com/barsat/barsat/internal/text/dot"
)

// The look of an edge, by how often the logs took it.
const (
	thinnest, thickest = 0.6, 4 // points
	rareShare          = 0.01   // of the busiest edge
	rareColor          = "#bbbbbb"
	mainWeight         = "50" // enough to outpull the other edges of a box, so that the main path is straight
)

// traffic is how often the logs of an inferred model took each edge between two locations.
type traffic struct {
	taken   map[ends]int
	busiest int
	main    map[ends]bool // from the start, always the busiest edge to a new location
}

func (p *drawing) traffic(parallel map[ends][]int, order []ends) traffic {
	t := traffic{taken: map[ends]int{}, main: map[ends]bool{}}
	leaving := make([][]ends, len(p.def.Locations))
	for _, e := range order {
		if e.from == e.to {
			continue
		}
		for _, line := range parallel[e] {
			t.taken[e] += p.def.Lines[line].Taken
		}
		t.busiest = max(t.busiest, t.taken[e])
		leaving[e.from] = append(leaving[e.from], e)
	}
	visited := map[int]bool{}
	for at := p.def.Initial[0].Location; at != Nowhere; {
		visited[at] = true
		next, most := ends{to: Nowhere}, 0
		for _, e := range leaving[at] {
			if !visited[e.to] && t.taken[e] > most {
				next = e
				most = t.taken[e]
			}
		}
		t.main[next] = t.main[next] || most > 0
		at = next.to
	}
	return t
}

// attrs returns the look of an arrow that stands for some edges. A model with no counts has none.
func (t traffic) attrs(edges ...ends) []dot.Attr {
	if t.busiest == 0 {
		return nil
	}
	share, onMain := 0.0, false
	for _, e := range edges {
		share += float64(t.taken[e]) / float64(t.busiest)
		onMain = onMain || t.main[e]
	}
	width := thinnest + (thickest-thinnest)*math.Sqrt(min(share, 1))
	attrs := []dot.Attr{dot.Set("penwidth", strconv.FormatFloat(width, 'f', 1, 64))}
	switch {
	case onMain:
		return append(attrs, dot.Set("color", "black"), dot.Set("weight", mainWeight))
	case share < rareShare:
		return append(attrs, dot.Set("color", rareColor))
	}
	return attrs
}
