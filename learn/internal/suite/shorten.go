package suite

import (
	"iter"

	"github.com/barsat/barsat/nf"
)

// Shorter yields inputs that are x with a part cut out, the larger cuts first.
// A cut may leave a use without its binder.
func Shorter(x nf.Input) iter.Seq[nf.Input] {
	return func(yield func(nf.Input) bool) {
		cuts := wordCuts
		if x.Kind() == nf.Tree {
			cuts = treeCuts
		}
		for d := range cuts(x) {
			if y, ok := d.input(x.Kind()); ok && y.Len() < x.Len() && !yield(y) {
				return
			}
		}
	}
}

const (
	maxSmallCut = 4 // letters; cuts up to this size are tried at every place
	maxBefore   = 2 // letters before a value that are cut out with it
)

// wordCuts cuts words and lassos. In a trace the letters before a value say
// what is done to it, so a value is also cut out together with those.
func wordCuts(x nf.Input) iter.Seq[draft] {
	return func(yield func(draft) bool) {
		d := draftOf(x)
		n := x.Len()
		for size := n; size > maxSmallCut; size /= 2 {
			for to := n; to >= size; to -= size {
				if !yield(d.splice(to-size+size%2, to)) { // of even size, as most events are
					return
				}
			}
		}
		b := nf.Bind(x)
		for e := range b.Len() {
			if !x.At(b.First(e)).Bar {
				continue
			}
			for before := range maxBefore + 1 {
				if !yield(d.withoutValue(b, e, before)) {
					return
				}
			}
		}
		for size := maxSmallCut; size > 0; size-- {
			for to := n; to >= size; to-- {
				if !yield(d.splice(to-size, to)) {
					return
				}
			}
		}
	}
}

// withoutValue cuts out each letter of an entity, and so many letters before each.
func (d draft) withoutValue(b *nf.Binding, entity, before int) draft {
	cut := make([]bool, len(d.labels))
	for p := range d.labels {
		for q := max(p-before, 0); q <= p && b.Entity(p) == entity; q++ {
			cut[q] = true
		}
	}
	var rest draft
	for p, l := range d.labels {
		if cut[p] {
			continue
		}
		rest.labels = append(rest.labels, l)
		if p < d.stem {
			rest.stem++
		}
	}
	return rest
}

// treeCuts puts in place of each subtree its first leaf, or one of its children.
func treeCuts(x nf.Input) iter.Seq[draft] {
	return func(yield func(draft) bool) {
		d := draftOf(x)
		for p := range d.labels {
			leaf := p
			for d.labels[leaf].Arity > 0 {
				leaf++
			}
			if leaf > p && !yield(d.splice(p, x.End(p), d.labels[leaf])) {
				return
			}
			for child := p + 1; child < x.End(p); child = x.End(child) {
				if !yield(d.splice(p, x.End(p), d.labels[child:x.End(child)]...)) {
					return
				}
			}
		}
	}
}
