package lsharp

import (
	"slices"

	"github.com/barsat/barsat/learn/internal/words"
)

// An answer is what is known of one word.
type answer uint8

const (
	unknown answer = iota
	no
	yes
)

func answerOf(in bool) answer {
	if in {
		return yes
	}
	return no
}

// A node of the observation tree stands for the word that leads to it. Unlike a
// Mealy machine's, a DFA's answer says nothing of the prefixes, so the answer at
// an inner node may be unknown.
type node struct {
	answer answer
	edges  []edge
}

type edge struct {
	label int
	to    *node
}

// child returns nil if n is nil, or has no such child.
func (n *node) child(label int) *node {
	if n != nil {
		for _, e := range n.edges {
			if e.label == label {
				return e.to
			}
		}
	}
	return nil
}

// after returns the answer for a suffix.
func (n *node) after(suffix words.Word) answer {
	for _, a := range suffix {
		n = n.child(a)
		if n == nil {
			return unknown
		}
	}
	return n.answer
}

// reach returns the node after a suffix, and adds it if need be.
func (n *node) reach(suffix ...int) *node {
	for _, a := range suffix {
		next := n.child(a)
		if next == nil {
			next = &node{}
			n.edges = append(n.edges, edge{a, next})
		}
		n = next
	}
	return n
}

func differ(a, b answer) bool { return a != b && a != unknown && b != unknown }

// apart reports whether some suffix has one answer after m and the other after n.
func apart(m, n *node) bool {
	const usualDepth = 16 // so much fits on the stack
	todo := append(make([][2]*node, 0, usualDepth), [2]*node{m, n})
	for len(todo) > 0 {
		m, n = todo[len(todo)-1][0], todo[len(todo)-1][1]
		todo = todo[:len(todo)-1]
		if differ(m.answer, n.answer) {
			return true
		}
		for _, e := range m.edges {
			if other := n.child(e.label); other != nil {
				todo = append(todo, [2]*node{e.to, other})
			}
		}
	}
	return false
}

// A path is a word in a search, held as its last label and the path before.
type path struct {
	before *path
	label  int
}

func (t *path) word() (w words.Word) {
	for ; t != nil; t = t.before {
		w = append(w, t.label)
	}
	slices.Reverse(w)
	return w
}

// separator returns the suffix that is expected to rule out the most of some
// states, which are pairwise apart. A state that many transitions lead to is
// taken to be that much likelier.
func separator(states []*state, labels int) words.Word {
	type subtree struct {
		*node
		weight int
	}
	type visit struct {
		*path
		subtrees []subtree // after this suffix, of the states that have it
	}
	queue := []visit{{}}
	for _, q := range states {
		queue[0].subtrees = append(queue[0].subtrees, subtree{q.node, 1 + q.indegree})
	}
	var best *path
	most := 0.0
	for ; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		if float64(len(v.subtrees)-1) <= most {
			continue
		}
		var count, weight [yes + 1]int
		next := make([][]subtree, labels)
		for _, p := range v.subtrees {
			count[p.answer]++
			weight[p.answer] += p.weight
			for _, e := range p.edges {
				next[e.label] = append(next[e.label], subtree{e.to, p.weight})
			}
		}
		if count[no] > 0 && count[yes] > 0 {
			gain := float64(weight[no]*count[yes]+weight[yes]*count[no]) / float64(weight[no]+weight[yes])
			if gain > most {
				best, most = v.path, gain
			}
		}
		for a, subtrees := range next {
			if len(subtrees) > 1 {
				queue = append(queue, visit{&path{v.path, a}, subtrees})
			}
		}
	}
	return best.word()
}
