package fdfa

import (
	"slices"

	"github.com/barsat/barsat/internal/numbered/graph"
	"github.com/barsat/barsat/learn/internal/words"
)

// A component accepts the words that reach a head and are then an infinite
// sequence of blocks. A block is a loop that can stand for the pattern at the start of
// any loop that the progress automaton accepts.
type component struct {
	*progress
	pattern words.Word // all its powers lead to one accepting state of the progress automaton
	blocks  dfa
}

func (c *component) accepts(x cycle) bool {
	_, blocks := c.parse(x)
	return blocks != nil
}

// parse cuts a cycle at the component's head into a stem and a sequence of blocks
// that repeats for ever. If it cannot, there are no blocks.
func (c *component) parse(x cycle) (stem words.Word, blocks []words.Word) {
	if x.head() != c.head {
		return nil, nil
	}
	n := len(x.loop)
	type edge struct{ from, to int } // a block from one place of the loop to another
	type visit struct{ state, place int }
	next := make([][]int, n)
	length := map[edge]int{}
	for from, state := range x.states {
		if state != c.head {
			continue
		}
		seen := map[visit]bool{}
		q := 0
		for size := 1; ; size++ {
			to := (from + size) % n
			q = c.blocks.next[q][x.loop[(from+size-1)%n]]
			if q == dead || seen[visit{q, to}] {
				break
			}
			seen[visit{q, to}] = true
			if c.blocks.accepting[q] && length[edge{from, to}] == 0 {
				next[from] = append(next[from], to)
				length[edge{from, to}] = size
			}
		}
	}
	for start := range next {
		from := start
		for _, to := range graph.Path(next, next[start], start) {
			size := length[edge{from, to}]
			unrolled := slices.Repeat(x.loop, (from+size)/n+1)
			blocks = append(blocks, unrolled[from:from+size])
			from = to
		}
		if blocks != nil {
			return slices.Concat(x.stem, x.loop[:start]), blocks
		}
	}
	return nil, nil
}

// suspects takes a sequence of blocks that is not in the language after the stem.
// It returns lassos of which the family is wrong on at least one.
//
// Start from a sequence of patterns, which the progress automaton accepts. Put a
// block in place of the first pattern, and it still accepts; move that block to
// the end, and it should, for the infinite word has only lost a loop. If it
// does each time, it has accepted the sequence of blocks.
func (c *component) suspects(stem words.Word, blocks []words.Word) []lasso {
	access := c.lead.access[c.head]
	for i, block := range blocks {
		rest := slices.Concat(slices.Repeat(c.pattern, len(blocks)-i-1), slices.Concat(blocks[:i]...))
		if moved := slices.Concat(rest, block); !c.loops.accepts(moved) {
			return []lasso{{access, slices.Concat(block, rest)}, {slices.Concat(access, block), moved}}
		}
	}
	return []lasso{{stem, slices.Concat(blocks...)}}
}
