package induce

import (
	"iter"
	"slices"
	"strings"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/trace"
)

// What things take in memory, here and in all that is made from them.
const (
	stepBytes  = 200
	valueBytes = 60
	textBytes  = 64
)

// A Place is where a log has a step.
type Place struct {
	File string
	Line int
}

// A Corpus collects traces, in numbers.
type Corpus struct {
	meter           *quota.Meter
	inputs, outputs actions
	texts           []string // of the values
	text            map[string]int32
	files           []string
	traces          [][]step
	open            map[string]int // the traces that may go on, by key
	steps           int
}

// A step is an input, and perhaps an output.
type step struct {
	input, output int32   // the output may be none
	values        []int32 // the input's and then the output's
	file          int32
	line          int
}

const none = -1

// An action is a name with an arity.
type action struct {
	name  string
	arity int
}

// actions numbers actions, and their slots. A slot is one argument of one action.
type actions struct {
	list      []action
	number    map[action]int32
	firstSlot []int
	slots     int
}

func (a *actions) add(from ra.Action) int32 {
	key := action{from.Name, len(from.Values)}
	n, ok := a.number[key]
	if ok {
		return n
	}
	key.name = strings.Clone(key.name)
	a.number[key] = int32(len(a.list))
	a.list = append(a.list, key)
	a.firstSlot = append(a.firstSlot, a.slots)
	a.slots += key.arity
	return a.number[key]
}

// NewCorpus returns an empty corpus, whose memory counts on a meter.
func NewCorpus(meter *quota.Meter) *Corpus {
	c := &Corpus{meter: meter, text: map[string]int32{}, open: map[string]int{}}
	c.inputs.number = map[action]int32{}
	c.outputs.number = map[action]int32{}
	return c
}

// Add appends a step to the trace with a key.
func (c *Corpus) Add(key string, from ra.Step, at Place) {
	if len(c.files) == 0 || c.files[len(c.files)-1] != at.File {
		c.files = append(c.files, at.File)
	}
	s := step{input: c.inputs.add(from.Input), output: none, file: int32(len(c.files) - 1), line: at.Line}
	values := from.Input.Values
	if from.Output != nil {
		s.output = c.outputs.add(*from.Output)
		values = slices.Concat(values, from.Output.Values)
	}
	s.values = make([]int32, len(values))
	for i, value := range values {
		s.values[i] = c.number(value)
	}
	t := c.traceOf(key)
	c.traces[t] = append(c.traces[t], s)
	c.steps++
	c.meter.Alloc(stepBytes + valueBytes*len(values))
}

// End ends the trace with a key, so that the key may start another.
func (c *Corpus) End(key string) {
	c.traceOf(key)
	delete(c.open, key)
}

func (c *Corpus) traceOf(key string) int {
	t, ok := c.open[key]
	if !ok {
		t = len(c.traces)
		c.open[strings.Clone(key)] = t
		c.traces = append(c.traces, nil)
		c.meter.Alloc(stepBytes + len(key))
	}
	return t
}

func (c *Corpus) number(text string) int32 {
	n, ok := c.text[text]
	if !ok {
		n = int32(len(c.texts))
		c.texts = append(c.texts, strings.Clone(text))
		c.text[c.texts[n]] = n
		c.meter.Alloc(textBytes + len(text))
	}
	return n
}

// Steps returns how many have been added.
func (c *Corpus) Steps() int { return c.steps }

// Traces returns how many have been started.
func (c *Corpus) Traces() int { return len(c.traces) }

func (c *Corpus) kind() ra.Kind {
	if len(c.outputs.list) > 0 {
		return ra.Machine
	}
	return ra.Acceptor
}

func (c *Corpus) arity(s *step) int { return c.inputs.list[s.input].arity }

// slot returns that of a step's i-th value. The slots of the outputs come last.
func (c *Corpus) slot(s *step, i int) int {
	if arity := c.arity(s); i >= arity {
		return c.inputs.slots + c.outputs.firstSlot[s.output] + i - arity
	}
	return c.inputs.firstSlot[s.input] + i
}

func (c *Corpus) slots() int { return c.inputs.slots + c.outputs.slots }

func (c *Corpus) placeOf(s *step) Place { return Place{c.files[s.file], s.line} }

// Events yields the traces again, one after the other and each with its end.
func (c *Corpus) Events() iter.Seq[trace.Event] {
	return func(yield func(trace.Event) bool) {
		for _, steps := range c.traces {
			for _, s := range steps {
				if !yield(trace.Event{File: c.files[s.file], Line: s.line, Step: c.spell(&s)}) {
					return
				}
			}
			if !yield(trace.Event{End: true}) {
				return
			}
		}
	}
}

func (c *Corpus) spell(s *step) ra.Step {
	values := make([]string, len(s.values))
	for i, text := range s.values {
		values[i] = c.texts[text]
	}
	in := c.inputs.list[s.input]
	spelled := ra.Step{Input: ra.Action{Name: in.name, Values: values[:in.arity]}}
	if s.output != none {
		spelled.Output = &ra.Action{Name: c.outputs.list[s.output].name, Values: values[in.arity:]}
	}
	return spelled
}
