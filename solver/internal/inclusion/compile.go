package inclusion

import (
	"slices"
	"strings"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/closure"
	"github.com/barsat/barsat/internal/numbered/table"
	"github.com/barsat/barsat/nf"
)

// Compile returns the machines that [Decide] takes, for the bar languages of two
// automata or else for the literal ones.
//
// Which witness a search meets first depends on the numbers of states and labels,
// and a file's reader gives those out in the order of its lines. So they are
// numbered anew, by their names.
func Compile(a, b *automata.Automaton, literal bool, meter *quota.Meter) (left, right *closure.Machine, err error) {
	tableA, labelsA := canonical(a)
	tableB, labelsB := canonical(b)
	v := closure.NewVocabulary()
	if !literal {
		v.TrackBound(labelsA)
		v.TrackBound(labelsB)
	}
	left, err = closure.New(tableA, labelsA, v, meter)
	if err != nil {
		return nil, nil, err
	}
	right, err = closure.New(tableB, labelsB, v, meter)
	return left, right, err
}

// canonical sorts the labels, and numbers the states breadth first. Their names break ties.
func canonical(a *automata.Automaton) (table.Table, []nf.Label) {
	names := make([]string, a.States())
	for q := range names {
		names[q] = a.StateName(q)
	}
	stateRank := ranks(names, compareNames)
	byName := func(p, q int) int { return stateRank[p] - stateRank[q] }
	labelRank := ranks(a.Labels(), compareLabels)
	labels := make([]nf.Label, len(labelRank))
	for i, l := range a.Labels() {
		labels[labelRank[i]] = l
	}

	t := table.Table(a.Table())
	t.Start = slices.SortedFunc(slices.Values(t.Start), byName)
	t.Rules = make([]table.Rule, 0, len(t.Rules))
	for q := range t.States {
		first := len(t.Rules)
		for _, r := range a.Rules(q) {
			t.Rules = append(t.Rules, table.Rule{From: q, Label: labelRank[r.Label], To: r.To})
		}
		slices.SortFunc(t.Rules[first:], func(r, s table.Rule) int {
			if r.Label != s.Label {
				return r.Label - s.Label
			}
			return slices.CompareFunc(r.To, s.To, byName)
		})
	}
	t, _ = t.BreadthFirst()
	return t, labels
}

// ranks returns the place of each item in the sorted order.
func ranks[T any](items []T, compare func(a, b T) int) []int {
	order := make([]int, len(items))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return compare(items[i], items[j]) })
	rank := make([]int, len(items))
	for place, i := range order {
		rank[i] = place
	}
	return rank
}

// compareNames puts shorter names first, so that q2 comes before q10.
func compareNames(a, b string) int {
	if len(a) != len(b) {
		return len(a) - len(b)
	}
	return strings.Compare(a, b)
}

// compareLabels puts a name's bar letter before its plain one.
func compareLabels(k, l nf.Label) int {
	switch {
	case k.Name != l.Name:
		return compareNames(k.Name, l.Name)
	case k.Bar == l.Bar:
		return compareNames(k.Symbol, l.Symbol)
	case k.Bar:
		return -1
	}
	return 1
}
