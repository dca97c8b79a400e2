package learn_test

import (
	"fmt"
	"slices"
	"strings"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
)

// A program keeps a list of values, and reads pairs of an action and a value.
type program struct {
	capacity int
	actions  []string
	// step returns the list after a pair, if the pair is allowed. The value is
	// new if at is -1, and otherwise held[at].
	step func(held []string, action, value string, at int) ([]string, bool)
}

func dropped(held []string, at int) []string { return slices.Concat(held[:at], held[at+1:]) }
func added(held []string, v string) []string { return append(slices.Clip(held), v) }

// programs returns some data structures of a capacity.
func programs(n int) map[string]program {
	line := func(repeats bool, next func(held []string) int) program {
		return program{n, []string{"put", "get"}, func(held []string, action, v string, at int) ([]string, bool) {
			if action == "put" {
				return added(held, v), len(held) < n && (at < 0 || repeats)
			}
			if at < 0 || held[next(held)] != v {
				return nil, false
			}
			return dropped(held, next(held)), true
		}}
	}
	cache := func(hitsCount bool, actions ...string) program {
		return program{n, actions, func(held []string, action, v string, at int) ([]string, bool) {
			switch {
			case at < 0:
				return added(held[max(0, len(held)+1-n):], v), action == "put"
			case action == "evict":
				return dropped(held, at), true
			case action == "hit" && !hitsCount:
				return held, true
			}
			return added(dropped(held, at), v), true
		}}
	}
	return map[string]program{
		"fifo":  line(false, func([]string) int { return 0 }),
		"queue": line(true, func([]string) int { return 0 }),
		"stack": line(false, func(held []string) int { return len(held) - 1 }),
		"lru":   cache(true, "put", "hit"),
		"peek":  cache(false, "put", "hit", "evict"),
		"savepoints": {n, []string{"save", "release", "rollback"}, func(held []string, action, v string, at int) ([]string, bool) {
			switch {
			case at < 0:
				return added(held, v), action == "save" && len(held) < n
			case action == "release":
				return held[:at], true
			}
			return held[:at+1], action == "rollback"
		}},
		"sessions": {n, []string{"open", "use", "close"}, func(held []string, action, v string, at int) ([]string, bool) {
			if action == "close" && at >= 0 {
				return dropped(held, at), true
			}
			if action == "open" {
				return slices.Sorted(slices.Values(added(held, v))), at < 0 && len(held) < n
			}
			return held, at >= 0
		}},
	}
}

// accepts runs the program. Like a harness, it needs binders that are named apart.
func (p program) accepts(x nf.Input) (bool, error) {
	var held []string
	for i := 0; i+1 < x.Len(); i += 2 {
		action, value := x.At(i), x.At(i+1)
		at := slices.Index(held, value.Name)
		if action.Bar || !slices.Contains(p.actions, action.Name) || value.Bar != (at < 0) {
			return false, nil
		}
		after, ok := p.step(held, action.Name, value.Name, at)
		if !ok {
			return false, nil
		}
		held = after
	}
	return x.Len()%2 == 0, nil
}

// automaton explores the program with as many names as it has room for.
func (p program) automaton() *automata.Automaton {
	var b automata.Builder
	b.Start("")
	lists := [][]string{nil}
	seen := map[string]bool{"": true}
	for i := 0; i < len(lists); i++ {
		from := strings.Join(lists[i], "")
		b.Accept(from)
		for _, action := range p.actions {
			b.Rule(from, action, from+action)
			for v := range 2 * p.capacity {
				value := nf.Letter{Name: fmt.Sprint(v / 2), Bar: v%2 == 1}
				name, at := "?", -1
				if !value.Bar {
					name, at = value.Name, slices.Index(lists[i], value.Name)
				}
				held, ok := p.step(lists[i], action, name, at)
				if !ok || value.Bar == (at >= 0) || value.Bar && slices.Contains(held, value.Name) {
					continue
				}
				to := strings.ReplaceAll(strings.Join(held, ""), "?", value.Name)
				if !seen[to] {
					seen[to] = true
					lists = append(lists, strings.Split(to, ""))
				}
				b.Rule(from+action, value.String(), to)
			}
		}
	}
	return sample.Must(b.Automaton())
}
