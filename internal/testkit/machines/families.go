// Package machines gives tests register automata: families of any size, seeded
// random ones, and their semantics as slow, direct code.
package machines

import (
	"fmt"
	"slices"
	"strings"

	"github.com/barsat/barsat/automata/ra"
)

// MustParse returns the automaton of an .ra text, and panics if there is none.
func MustParse(text string) *ra.Automaton { return must(ra.Parse(text)) }

func must(a *ra.Automaton, err error) *ra.Automaton {
	if err != nil {
		panic(err)
	}
	return a
}

// A Family is a machine for each capacity.
type Family struct {
	Name string
	Of   func(capacity int) *ra.Automaton
}

// Families lists every family.
func Families() []Family {
	return []Family{{"queue", Queue}, {"stack", Stack}, {"set", Set}, {"cache", Cache}, {"logins", Logins}, {"table", Table}}
}

// A container writes a machine whose location nK holds K values.
type container struct {
	text strings.Builder
	held []string
}

// build calls transitions for each number of entries, each of so many values.
func build(inputs string, capacity, width int, lines func(c *container, full bool)) *ra.Automaton {
	c := &container{}
	fmt.Fprintf(&c.text, "kind: machine\ninputs: %s\ninitial: n0\n", inputs)
	for entries := range capacity + 1 {
		lines(c, entries == capacity)
		for range width {
			c.held = append(c.held, fmt.Sprint("v", len(c.held)+1))
		}
	}
	return MustParse(c.text.String())
}

func (c *container) move(step string, after []string) {
	fmt.Fprintf(&c.text, "n%d(%s) %s -> n%d(%s)\n", len(c.held), strings.Join(c.held, ","), step, len(after), strings.Join(after, ","))
}

func (c *container) stay(step string) { c.move(step, c.held) }

// add stores values by one step, or refuses by another.
func (c *container) add(full bool, step, refusal string, values ...string) {
	if full {
		c.stay(refusal)
	} else {
		c.move(step, slices.Concat(c.held, values))
	}
}

func (c *container) without(i, n int) []string { return slices.Concat(c.held[:i], c.held[i+n:]) }

// Queue hands values back oldest first: put(x) / ok or full, and get / value(x) or empty.
func Queue(capacity int) *ra.Automaton { return buffer(capacity, func(int) int { return 0 }) }

// Stack is a [Queue] that hands values back newest first.
func Stack(capacity int) *ra.Automaton { return buffer(capacity, func(n int) int { return n - 1 }) }

func buffer(capacity int, next func(held int) int) *ra.Automaton {
	return build("put(item) get", capacity, 1, func(c *container, full bool) {
		c.add(full, "put(x) / ok", "put(x) / full", "x")
		if len(c.held) == 0 {
			c.stay("get / empty")
			return
		}
		i := next(len(c.held))
		c.move("get / value("+c.held[i]+")", c.without(i, 1))
	})
}

// Set answers add(x), has(x) and del(x) with yes or no.
func Set(capacity int) *ra.Automaton {
	return build("add(item) has(item) del(item)", capacity, 1, func(c *container, full bool) {
		for i, v := range c.held {
			c.stay("add(" + v + ") / no")
			c.stay("has(" + v + ") / yes")
			c.move("del("+v+") / yes", c.without(i, 1))
		}
		c.add(full, "add(x) / yes", "add(x) / no", "x")
		c.stay("has(x) / no")
		c.stay("del(x) / no")
	})
}

// Cache evicts the key that was used least recently: put(x) / ok, and get(x) / hit or miss.
func Cache(capacity int) *ra.Automaton {
	return build("put(key) get(key)", capacity, 1, func(c *container, full bool) {
		for i, v := range c.held {
			c.move("put("+v+") / ok", append(c.without(i, 1), v))
			c.move("get("+v+") / hit", append(c.without(i, 1), v))
		}
		after := append(slices.Clone(c.held), "x")
		if full {
			after = after[1:]
		}
		c.move("put(x) / ok", after)
		c.stay("get(x) / miss")
	})
}

// Logins makes up tokens: login / token(t) or busy, and use(t) and logout(t) / ok or denied.
func Logins(capacity int) *ra.Automaton {
	return build("login use(token) logout(token)", capacity, 1, func(c *container, full bool) {
		c.add(full, "login / token(|t)", "login / busy", "t")
		for i, v := range c.held {
			c.stay("use(" + v + ") / ok")
			c.move("logout("+v+") / ok", c.without(i, 1))
		}
		c.stay("use(x) / denied")
		c.stay("logout(x) / denied")
	})
}

// Table maps keys to values: set(k, v) / ok or full, get(k) / value(v) or none,
// and del(k) / yes or no.
func Table(capacity int) *ra.Automaton {
	return build("set(key, value) get(key) del(key)", capacity, 2, func(c *container, full bool) {
		for i := 0; i < len(c.held); i += 2 {
			key, replaced := c.held[i], slices.Clone(c.held)
			replaced[i+1] = "y"
			c.move("set("+key+", y) / ok", replaced)
			c.stay("get(" + key + ") / value(" + c.held[i+1] + ")")
			c.move("del("+key+") / yes", c.without(i, 2))
		}
		c.add(full, "set(x, y) / ok", "set(x, y) / full", "x", "y")
		c.stay("get(x) / none")
		c.stay("del(x) / no")
	})
}

// Lines returns the transitions of an automaton's .ra text, with no headings and no alignment.
func Lines(a *ra.Automaton) []string {
	var lines []string
	for line := range strings.Lines(a.String()) {
		if strings.Contains(line, " -> ") {
			lines = append(lines, strings.Join(strings.Fields(line), " "))
		}
	}
	return lines
}
