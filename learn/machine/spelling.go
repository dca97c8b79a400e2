package machine

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/learn/machine/internal/tree"
	"github.com/barsat/barsat/nf"
)

// A spelling relates the values of one trace to their numbers in normal form.
type spelling struct {
	*vocabulary
	shuffled bool
	texts    []string
	values   map[string]tree.Value
	sortOf   []tree.Sort // for each value
	standIns map[misfit]string
	spelled  int // how many values it has spelled
	made     int // how many made-up values it has named
}

// A misfit is a value in an argument of another sort. The system gets a new value of the
// right sort in its place, so no query can mix sorts, whoever asks it.
type misfit struct {
	value tree.Value
	sort  tree.Sort
}

func (v *vocabulary) newSpelling(shuffled bool) *spelling {
	s := &spelling{vocabulary: v, shuffled: shuffled, values: map[string]tree.Value{}}
	for _, c := range v.Constants {
		s.value(c)
	}
	return s
}

// value returns the number of a value, which it adds if it is new.
func (s *spelling) value(text string) tree.Value {
	canonical := lex.Canonical(text)
	v, known := s.values[canonical]
	if !known {
		v = tree.Value(len(s.texts))
		s.values[canonical] = v
		s.texts = append(s.texts, text)
		s.sortOf = append(s.sortOf, tree.AnySort)
	}
	return v
}

// Multiplying by shuffleFactor permutes each block of shuffleBlock numbers.
const (
	shuffleFactor = 60
	shuffleBlock  = 97
)

// newValue returns a value of a sort that the trace does not have yet.
func (s *spelling) newValue(sort string) (string, error) {
	// Each try that fails meets another of the trace's values.
	for range len(s.values) + 1 {
		s.spelled++
		n := s.spelled
		if s.shuffled {
			n += n*shuffleFactor%shuffleBlock - n%shuffleBlock
		}
		text := cmp.Or(sort, "v") + strconv.Itoa(n)
		if s.Spell != nil {
			text = s.Spell(sort, n)
		}
		if _, taken := s.values[lex.Canonical(text)]; !taken {
			return text, nil
		}
	}
	return "", fmt.Errorf("no new value of the sort %q can be spelled; each number must give another", sort)
}

// spellInput returns the text of the trace's next input.
func (s *spelling) spellInput(input tree.Action) (ra.Action, error) {
	declared := s.Inputs[input.Name]
	action := ra.Action{Name: declared.Name}
	for i, v := range input.Values {
		text, err := s.spellArgument(v, declared.Sorts[i])
		if err != nil {
			return ra.Action{}, err
		}
		action.Values = append(action.Values, text)
	}
	return action, nil
}

func (s *spelling) spellArgument(v tree.Value, sort string) (string, error) {
	wanted := s.sortNumber(sort)
	isOld := int(v) < len(s.texts)
	if isOld && s.sortOf[v].Fits(wanted) {
		return s.texts[v], nil
	}
	if text, ok := s.standIns[misfit{v, wanted}]; ok {
		return text, nil
	}
	text, err := s.newValue(sort)
	if err != nil {
		return "", err
	}
	if !isOld {
		s.value(text)
		s.sortOf[v] = wanted
		return text, nil
	}
	if s.standIns == nil {
		s.standIns = map[misfit]string{}
	}
	s.standIns[misfit{v, wanted}] = text
	s.values[lex.Canonical(text)] = v
	return text, nil
}

// readInput returns the trace's next input in normal form, if the subject has it.
func (s *spelling) readInput(action ra.Action) (tree.Action, bool) {
	input := tree.Action{Name: slices.IndexFunc(s.Inputs, func(in ra.Input) bool {
		return in.Name == action.Name && len(in.Sorts) == len(action.Values)
	})}
	for _, text := range action.Values {
		input.Values = append(input.Values, s.value(text))
	}
	return input, input.Name >= 0
}

// readOutput returns the trace's output for its last input, in normal form.
func (s *spelling) readOutput(input tree.Action, action ra.Action) tree.Action {
	name := outputName{name: lex.Canonical(action.Name)}
	if name.name == Silence && !s.AlwaysAnswers {
		name.name = saysNothing
	}
	var texts []string
	for i, text := range action.Values {
		if text == ra.Empty {
			name.empties |= 1 << i
		} else {
			texts = append(texts, text)
		}
	}
	output := tree.Action{Name: s.outputNumber(name)}
	for i, text := range texts {
		known := len(s.texts)
		output.Values = append(output.Values, s.value(text))
		if len(s.texts) > known {
			s.noteMadeUp(outputPlace{input.Name, output.Name, i}, text)
			s.sortOf[known] = s.madeUpSort(tree.Step{In: input, Out: output}, i)
		}
	}
	return output
}

// readTrace reads a whole trace, up to the first input that the subject does not have.
func (s *spelling) readTrace(trace ra.Trace) (run, error) {
	var r run
	for i, step := range trace {
		if step.Output == nil {
			return run{}, &nf.SyntaxError{Column: 1, Cause: fmt.Sprintf("step %d has no output; mend or delete this line", i+1)}
		}
		input, ok := s.readInput(step.Input)
		if !ok {
			break
		}
		r.steps = append(r.steps, tree.Step{In: input, Out: s.readOutput(input, *step.Output)})
	}
	return r, nil
}

// spellTrace returns the text of a trace from the root. It spells made-up values
// made1, made2 and so on.
func (v *vocabulary) spellTrace(steps []tree.Step, shuffled bool) ra.Trace {
	s := v.newSpelling(shuffled)
	var trace ra.Trace
	for _, step := range steps {
		input, err := s.spellInput(step.In)
		if err != nil {
			break // the system was never sent the rest either
		}
		output := s.spellOutput(step.Out, nil)
		trace = append(trace, ra.Step{Input: input, Output: &output})
	}
	return trace
}

// spellOutput returns the text of the trace's next output. A made-up value is named as
// in like, if that has a new name in its place, and else made1, made2 and so on.
func (s *spelling) spellOutput(output tree.Action, like *ra.Action) ra.Action {
	name := s.outputName(output.Name)
	action := ra.Action{Name: name.name}
	if output.Name == tree.Silence {
		action.Name = Silence
	}
	for i, v := range output.Values {
		if int(v) == len(s.texts) && like != nil && i < len(like.Values) {
			s.value(like.Values[i])
		}
		for int(v) == len(s.texts) {
			s.made++
			s.value("made" + strconv.Itoa(s.made))
		}
		action.Values = append(action.Values, s.texts[v])
	}
	action.Values = withEmpties(name, action.Values, ra.Empty)
	return action
}
