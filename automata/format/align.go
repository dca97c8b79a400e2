package format

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/format/internal/cube"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
)

const (
	// maxSpelledOut is the most transitions that Align gives a letter for each valuation.
	maxSpelledOut = 1 << 16
	// maxAligned is the most transitions that it gives a file. Two such files can
	// still be compared within 2 GiB.
	maxAligned = 2_000_000
)

// Align makes two files comparable letter for letter. In HOA a proposition
// that a file does not name is free, so of two HOA files each gets letters for both
// values of the other's propositions. A file that says that its valuations are
// plain letters, as those of barsat and GOAL do, gets no new ones; nor does a file of
// any other format.
//
// Where that would take more than 65,536 transitions, the valuations that neither
// file tells apart share one letter, named after the least of them, and letters that no
// counterexample needs are left out. The results then serve only to be compared with
// each other; a counterexample holds for the files too.
//
// If there would still be too many letters or transitions, the error wraps an [*nf.LimitError].
func Align(a, b File) (File, File, error) {
	if a.Automaton == nil || b.Automaton == nil {
		return File{}, File{}, errNoAutomaton
	}
	return align(context.Background(), a, b)
}

// ReadAligned reads a and then b as [ReadContext] does, and returns them as [Align]
// does. Unlike those two, it takes HOA files with any number of propositions, as it
// spells out no valuation before it has seen both.
func ReadAligned(ctx context.Context, a, b io.Reader, forA, forB Options) (File, File, error) {
	forA.symbolic = true
	forB.symbolic = true
	first, err := ReadContext(ctx, a, forA)
	if err != nil {
		return File{}, File{}, err
	}
	second, err := ReadContext(ctx, b, forB)
	if err != nil {
		return File{}, File{}, err
	}
	return align(ctx, first, second)
}

func align(ctx context.Context, a, b File) (File, File, error) {
	files := []*File{&a, &b}
	var err error
	if a.currentMeaning() != nil && b.currentMeaning() != nil {
		err = alignBoth(ctx, files)
	} else {
		err = spellOutSymbolic(ctx, files)
	}
	if err != nil {
		return File{}, File{}, err
	}
	return a, b, nil
}

func spellOutSymbolic(ctx context.Context, files []*File) error {
	for _, f := range files {
		if m := f.currentMeaning(); m != nil && m.symbolic {
			if err := widen(ctx, f, m.propositions).spellOut(); err != nil {
				return err
			}
		}
	}
	return nil
}

func alignBoth(ctx context.Context, files []*File) error {
	propositions := slices.Clone(files[0].meaning.propositions)
	for _, p := range files[1].meaning.propositions {
		if !slices.Contains(propositions, p) {
			propositions = append(propositions, p)
		}
	}
	a, b := widen(ctx, files[0], propositions), widen(ctx, files[1], propositions)
	// With a binder among them, letters differ by more than the edges that they are on.
	hasBinder := slices.ContainsFunc(propositions, func(p string) bool { return strings.HasPrefix(p, "|") })
	if !hasBinder && a.growth()+b.growth() > maxSpelledOut {
		return spellClasses(a, b)
	}
	for _, w := range []*widened{a, b} {
		if w.grows {
			if err := w.spellOut(); err != nil {
				return err
			}
		}
	}
	return checkNamesAgree(*a.file, *b.file)
}

// widened is a file whose labels are seen over the propositions of two files.
type widened struct {
	file    *File
	covers  []cube.Cover // by label
	grows   bool         // its letters are not yet valuations of all the propositions
	speller *speller     // of its new letters
}

func widen(ctx context.Context, f *File, propositions []string) *widened {
	old := f.meaning
	w := &widened{
		file:    f,
		grows:   old.symbolic || !old.closed && len(propositions) > len(old.propositions),
		speller: newSpeller(newDraft(ctx, "", Options{MaxBytes: old.maxBytes}), propositions),
	}
	missing := cube.Free
	if old.closed {
		missing = cube.False
	}
	wide := bytes.Repeat([]byte{missing}, len(propositions))
	position := each(old.propositions, func(p string) int { return slices.Index(propositions, p) })
	oneHot := len(old.propositions) > 1
	for _, l := range f.Automaton.Labels() {
		w.covers = append(w.covers, each(old.covers[l.Letter], func(c cube.Cube) cube.Cube {
			oneHot = oneHot && c.Count(cube.True) == 1 && c.Count(cube.Free) == 0
			for p, to := range position {
				wide[to] = c[p]
			}
			return cube.Cube(wide)
		}))
	}
	added := slices.IndexFunc(propositions, func(p string) bool { return !slices.Contains(old.propositions, p) })
	if oneHot && !old.closed && added >= 0 {
		f.addWarning(nf.Warning{Cause: fmt.Sprintf(
			"the proposition %s is taken as free in the file that lacks it; if its propositions are plain letters, add properties: %s",
			lex.Excerpt(propositions[added]), classicalAlphabet)})
	}
	return w
}

// growth estimates the letters or transitions that spellOut would make.
func (w *widened) growth() int {
	if !w.grows {
		return 0
	}
	letters := 0
	sizes := make([]int, len(w.covers))
	for label, cover := range w.covers {
		for _, c := range cover {
			sizes[label] += c.Size(maxSpelledOut + 1)
		}
		letters = max(letters, sizes[label])
	}
	rules := 0
	for _, r := range w.file.Automaton.Table().Rules {
		rules += sizes[r.Label]
	}
	return max(letters, rules)
}

// spellOut gives the file a letter for each valuation.
func (w *widened) spellOut() error {
	letters := make([][]int32, len(w.covers))
	for label, cover := range w.covers {
		var err error
		letters[label], err = w.speller.labels(cover, nowhere)
		if err != nil {
			return plainError(err)
		}
	}
	w.file.meaning = w.speller.meaning
	return w.relabel(w.file.Automaton.Table().Rules, letters, maxRules)
}

// spellClasses gives both files a letter for each class of valuations that their
// transitions do not tell apart, unless another class does its job.
func spellClasses(a, b *widened) error {
	edgesA, coversA := a.edges()
	edgesB, coversB := b.edges()
	covers := slices.Concat(coversA, coversB)
	b.speller = a.speller
	classes, err := cube.Classes(len(a.speller.propositions), covers, a.speller.spendBytes)
	if err != nil {
		return err
	}
	letters := make([][]int32, len(covers))
	for _, c := range cube.Extremes(classes, len(coversA), len(covers)) {
		letter, err := a.speller.label([]byte(c.Least), nowhere)
		if err != nil {
			return plainError(err)
		}
		for _, i := range c.Covers {
			letters[i] = append(letters[i], letter)
		}
	}
	a.file.meaning, b.file.meaning = nil, nil
	if err := a.relabel(edgesA, letters[:len(coversA)], maxAligned); err != nil {
		return err
	}
	return b.relabel(edgesB, letters[len(coversA):], maxAligned)
}

// edges merges parallel transitions. The label of each result is an index into the covers.
func (w *widened) edges() ([]automata.Rule, []cube.Cover) {
	a := w.file.Automaton
	var edges []automata.Rule
	var covers []cube.Cover
	index := map[string]int{} // by the labels that a cover joins
	for q := range a.States() {
		for parallel := range parallelRules(a, q) {
			var key []byte
			for _, r := range parallel {
				key = binary.AppendUvarint(key, uint64(r.Label))
			}
			i, ok := index[string(key)]
			if !ok {
				i = len(covers)
				index[string(key)] = i
				covers = append(covers, slices.Concat(each(parallel, func(r automata.Rule) cube.Cover { return w.covers[r.Label] })...))
			}
			edges = append(edges, automata.Rule{From: q, Label: i, To: parallel[0].To})
		}
	}
	return edges, covers
}

// relabel replaces the transitions. Each rule gives one for each letter of its label.
func (w *widened) relabel(rules []automata.Rule, letters [][]int32, most int) error {
	old := w.file.Automaton
	d := w.speller.d
	size := 0
	for _, r := range rules {
		size += len(letters[r.Label])
	}
	if size > most*d.scale {
		return scaledLimit(nf.Rules, most*d.scale, "the labels of the files tell too many valuations apart")
	}
	t := old.Table()
	t.Rules = make([]automata.Rule, 0, size)
	for _, r := range rules {
		for _, letter := range letters[r.Label] {
			t.Rules = append(t.Rules, automata.Rule{From: r.From, Label: int(letter), To: r.To})
		}
	}
	if err := d.ctx.Err(); err != nil {
		return err
	}
	var err error
	w.file.Automaton, err = automata.New(t, automata.Names{Labels: d.labels, States: stateNames(old)})
	return err
}

// plainError makes a reader's fault fit for a caller, though it has no place in a file.
func plainError(err error) error {
	if fault, ok := errors.AsType[*source.Error](err); ok {
		return &nf.SyntaxError{Cause: fault.Cause}
	}
	return err
}

// checkNamesAgree refuses a letter that stands for one valuation in a and another in b.
func checkNamesAgree(a, b File) error {
	for _, l := range b.Automaton.Labels() {
		inA, inB := a.meaning.covers[l.Letter], b.meaning.covers[l.Letter]
		if inA != nil && !slices.Equal(a.meaning.holding(inA[0]), b.meaning.holding(inB[0])) {
			return fmt.Errorf("the letter %v stands for different valuations in the two files; rename the proposition that has & or {} in it", l)
		}
	}
	return nil
}
