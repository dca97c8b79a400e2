package machines

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"

	"github.com/barsat/barsat/automata/ra"
)

// Literal is the fixed value that random patterns have.
const Literal = "7"

// A Pattern is a pattern as a list of items, with its meaning as slow code.
type Pattern []item

type item struct {
	forbidden    bool
	alternatives []alternative
	conditions   []condition
	within       int // seconds, or 0
}

// An alternative has names, ra.Empty and Literal for values. An action's name may
// be _, or ~ and a regular expression.
type alternative struct {
	ra.Step
	negated bool
}

type condition struct {
	left, right string
	equal       bool
}

// An Occurrence is one way in which a trace contains a pattern.
type Occurrence struct {
	Values map[string]string // of the names that every alternative of some wanted step has
	Steps  []int             // those that match the wanted ones
}

// RandomPattern returns a pattern about the actions of a [Random] automaton. It may
// have all that a pattern can say, but within only if timed.
func RandomPattern(rng *rand.Rand, a *ra.Automaton, timed bool) (Pattern, *ra.Pattern) {
	value := func() string { return pick(rng, "x", "x", "x", "y", "y", "y", "z", ra.Empty, Literal) }
	for {
		p := make(Pattern, 1+rng.IntN(4))
		for i := range p {
			p[i].forbidden = rng.IntN(3) == 0
			for range pick(rng, 1, 1, 1, 2) {
				p[i].alternatives = append(p[i].alternatives, randomAlternative(rng, a, value))
			}
			for range pick(rng, 0, 0, 0, 1, 1, 2) {
				p[i].conditions = append(p[i].conditions, condition{value(), value(), rng.IntN(3) == 0})
			}
			if timed && rng.IntN(3) == 0 {
				p[i].within = 1 + rng.IntN(3)
			}
		}
		// Short patterns parse more often, so most of them are drawn again.
		if parsed, err := ra.ParsePattern(p.String()); err == nil && rng.IntN(16) < len(p)*len(p) {
			return p, parsed
		}
	}
}

func randomAlternative(rng *rand.Rand, a *ra.Automaton, value func() string) alternative {
	var b alternative
	in := pick(rng, a.Definition().Inputs...)
	b.Input.Name = pick(rng, in.Name, in.Name, in.Name, in.Name, in.Name, "~[f-g]", "_")
	for range in.Sorts {
		b.Input.Values = append(b.Input.Values, value())
	}
	if b.Input.Name == "_" {
		b.Input.Values = nil
	}
	if a.Kind() == ra.Machine {
		b.Output = pick(rng, nil, nil, nil, &ra.Action{Name: "ok"}, &ra.Action{Name: "~^n"},
			&ra.Action{Name: "is", Values: []string{value()}}, &ra.Action{Name: pick(rng, "is", "new"), Values: []string{value()}})
		b.negated = b.Output != nil && rng.IntN(3) == 0
	}
	return b
}

func (p Pattern) String() string {
	spell := func(a ra.Action) string {
		if expression, ok := strings.CutPrefix(a.Name, "~"); ok {
			return "~" + ra.Action{Name: expression, Values: a.Values}.String()
		}
		return a.String()
	}
	not := map[bool]string{true: "not "}
	var items []string
	for _, it := range p {
		var alternatives, conditions []string
		for _, b := range it.alternatives {
			text := spell(b.Input)
			if b.Output != nil {
				text += " / " + not[b.negated] + spell(*b.Output)
			}
			alternatives = append(alternatives, text)
		}
		text := not[it.forbidden] + strings.Join(alternatives, " or ")
		for _, c := range it.conditions {
			conditions = append(conditions, c.left+map[bool]string{true: " = ", false: " != "}[c.equal]+c.right)
		}
		if conditions != nil {
			text += " if " + strings.Join(conditions, ", ")
		}
		if it.within > 0 {
			text += fmt.Sprintf(" within %ds", it.within)
		}
		items = append(items, text)
	}
	return strings.Join(items, "; ")
}

// EndsInNot reports whether only the end of a trace, or a deadline, can complete p.
func (p Pattern) EndsInNot() bool { return p[len(p)-1].forbidden }

// Names returns those that stand for one value throughout.
func (p Pattern) Names() []string {
	return slices.DeleteFunc([]string{"x", "y", "z"}, func(name string) bool {
		lacks := func(b alternative) bool {
			return !slices.Contains(b.Input.Values, name) && (b.Output == nil || b.negated || !slices.Contains(b.Output.Values, name))
		}
		return !slices.ContainsFunc(p, func(it item) bool { return !it.forbidden && !slices.ContainsFunc(it.alternatives, lacks) })
	})
}

// Occurrences tries every value for every name, and every position for every step.
func (p Pattern) Occurrences(t ra.Trace) []Occurrence {
	return p.OccurrencesUntil(t, make([]int, len(t)), 0)
}

// OccurrencesUntil is Occurrences with a time for each step, and for the end, in seconds.
func (p Pattern) OccurrencesUntil(t ra.Trace, times []int, end int) []Occurrence {
	times = append(slices.Clip(times), end)
	var values []string
	for _, s := range t {
		values = distinct(values, s.Input.Values)
		if s.Output != nil {
			values = distinct(values, s.Output.Values)
		}
	}
	var found []Occurrence
	var assign func(names []string, given map[string]string)
	assign = func(names []string, given map[string]string) {
		if len(names) == 0 {
			p.place(t, times, given, nil, func(steps []int) { found = append(found, Occurrence{maps.Clone(given), steps}) })
			return
		}
		for _, given[names[0]] = range values {
			assign(names[1:], given)
		}
	}
	assign(p.Names(), map[string]string{})
	return found
}

// place finds the positions for p's wanted steps, after those that are taken.
func (p Pattern) place(t ra.Trace, times []int, given map[string]string, taken []int, found func([]int)) {
	forbidden, within, from := p, 0, 0
	wanted := slices.IndexFunc(p, func(it item) bool { return !it.forbidden })
	if wanted >= 0 {
		forbidden, within = p[:wanted], p[wanted].within
	}
	for _, it := range forbidden {
		within = max(within, it.within)
	}
	if len(taken) > 0 {
		from = taken[len(taken)-1] + 1
	}
	for i := from; i < len(t); i++ {
		if within > 0 && times[i] > times[from-1]+within {
			break
		}
		if wanted >= 0 && p[wanted].matches(t[i], given) {
			p[wanted+1:].place(t, times, given, append(slices.Clip(taken), i), found)
		}
		if slices.ContainsFunc(forbidden, func(it item) bool { return it.matches(t[i], given) }) {
			return
		}
	}
	if wanted < 0 && (within == 0 || times[len(t)] > times[from-1]+within) {
		found(taken)
	}
}

func (it item) matches(s ra.Step, given map[string]string) bool {
	return slices.ContainsFunc(it.alternatives, func(b alternative) bool {
		names := maps.Clone(given)
		names[Literal] = Literal
		if !fits(b.Input, s.Input, names) {
			return false
		}
		if b.Output != nil && (s.Output == nil || fits(*b.Output, *s.Output, names) == b.negated) {
			return false
		}
		return !slices.ContainsFunc(it.conditions, func(c condition) bool { return (names[c.left] == names[c.right]) != c.equal })
	})
}

// fits gives a value to each name that has none.
func fits(p, a ra.Action, names map[string]string) bool {
	expression, isExpression := strings.CutPrefix(p.Name, "~")
	switch {
	case p.Name == "_":
		return true
	case isExpression && !expressions[expression].MatchString(a.Name), !isExpression && p.Name != a.Name:
		return false
	case isExpression && p.Values == nil:
		return true
	}
	return slices.EqualFunc(p.Values, a.Values, func(name, value string) bool {
		if _, ok := names[name]; !ok {
			names[name] = value
		}
		return name == ra.Empty || names[name] == value && value != ra.Empty
	})
}

var expressions = map[string]*regexp.Regexp{"[f-g]": regexp.MustCompile("[f-g]"), "^n": regexp.MustCompile("^n")}
