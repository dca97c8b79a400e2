package nf

import (
	"hash/maphash"
	"slices"

	"github.com/barsat/barsat/internal/numbered/hashindex"
)

// A builder assembles an Input, giving each name and symbol one index.
type builder struct {
	Input
	nameIndex   hashindex.Index // an input may have millions of names
	symbolIndex map[symbol]int32
}

// The seed orders no result.
var nameSeed = maphash.MakeSeed()

func newBuilder(k Kind, places int) *builder {
	const usualNames = 8
	b := &builder{
		Input:     Input{kind: k, letters: make([]code, 0, places), names: make([]string, 0, usualNames)},
		nameIndex: hashindex.New(),
	}
	if k == Tree {
		b.nodes = make([]node, 0, places)
	}
	return b
}

func (b *builder) add(name string, bar bool) {
	b.letters = append(b.letters, letterCode(b.name(name), bar))
}

func (b *builder) name(name string) int32 {
	hash := uint32(maphash.String(nameSeed, name))
	i, found := b.nameIndex.Find(hash, func(i int32) bool { return b.names[i] == name })
	if found {
		return i
	}
	if len(b.names) == cap(b.names) {
		b.names = slices.Grow(b.names, len(b.names)) // append would grow a long slice slowly
	}
	b.names = append(b.names, name)
	return b.nameIndex.Add(hash)
}

func (b *builder) symbol(name string, arity int) int32 {
	s := symbol{name, arity}
	i, ok := b.symbolIndex[s]
	if !ok {
		if b.symbolIndex == nil {
			b.symbolIndex = map[symbol]int32{}
		}
		i = int32(len(b.symbols))
		b.symbolIndex[s] = i
		b.symbols = append(b.symbols, s)
	}
	return i
}

// measureSubtrees sets each node's end, and reports whether the nodes are one tree.
func (b *builder) measureSubtrees() bool {
	n := int32(len(b.nodes))
	for p := n - 1; p >= 0; p-- {
		end := p + 1
		for range b.symbols[b.nodes[p].symbol].arity {
			if end == n {
				return false
			}
			end = b.nodes[end].end
		}
		b.nodes[p].end = end
	}
	return n > 0 && b.nodes[0].end == n
}
