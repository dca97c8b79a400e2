// Package corpus holds the traces of some logs in memory, as numbers.
package corpus

import (
	"slices"
	"strings"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/trace"
)

// None stands for no action, value or index.
const None = -1

// What things take in memory, here and in all that is made from them.
const (
	stepBytes  = 200
	valueBytes = 60
	textBytes  = 64
)

// A Corpus is some traces, and what their numbers stand for.
type Corpus struct {
	Inputs, Outputs Actions
	Texts           []string // of the values
	Files           []string
	Traces          []Trace
}

// A Trace is the steps that have one key.
type Trace struct {
	Key   string
	Steps []Step
}

// A Step is an input, and perhaps an output.
type Step struct {
	Input, Output int32   // the output may be None
	Values        []int32 // the input's and then the output's
	File          int32
	Line          int
}

// A Position is a step of a trace. The step may be one past the last, for the trace's end.
type Position struct{ Trace, Step int }

// An Action is a name with an arity.
type Action struct {
	Name  string
	Arity int
}

// Actions numbers actions, and their slots. A slot is one argument of one action.
type Actions struct {
	List      []Action
	FirstSlot []int // of each action
	Slots     int
	number    map[Action]int32
}

func (a *Actions) add(from ra.Action) int32 {
	key := Action{from.Name, len(from.Values)}
	if n, ok := a.number[key]; ok {
		return n
	}
	key.Name = strings.Clone(key.Name)
	a.number[key] = int32(len(a.List))
	a.List = append(a.List, key)
	a.FirstSlot = append(a.FirstSlot, a.Slots)
	a.Slots += key.Arity
	return a.number[key]
}

// Kind says which model the steps call for: a machine if any has an output.
func (c *Corpus) Kind() ra.Kind {
	if len(c.Outputs.List) > 0 {
		return ra.Machine
	}
	return ra.Acceptor
}

// Steps counts those of all traces.
func (c *Corpus) Steps() int {
	n := 0
	for _, t := range c.Traces {
		n += len(t.Steps)
	}
	return n
}

// Arity returns that of a step's input.
func (c *Corpus) Arity(s *Step) int { return c.Inputs.List[s.Input].Arity }

// Slots counts those of the inputs and the outputs.
func (c *Corpus) Slots() int { return c.Inputs.Slots + c.Outputs.Slots }

// Slot returns that of a step's i-th value. The slots of the outputs come last.
func (c *Corpus) Slot(s *Step, i int) int {
	if arity := c.Arity(s); i >= arity {
		return c.Inputs.Slots + c.Outputs.FirstSlot[s.Output] + i - arity
	}
	return c.Inputs.FirstSlot[s.Input] + i
}

// With returns a corpus of other traces, whose numbers mean the same.
func (c *Corpus) With(traces []Trace) *Corpus {
	other := *c
	other.Traces = traces
	return &other
}

// Split returns the traces whose indexes are picked, and the rest.
func (c *Corpus) Split(picks func(trace int) bool) (picked, rest *Corpus) {
	picked, rest = c.With(nil), c.With(nil)
	for i, t := range c.Traces {
		if picks(i) {
			picked.Traces = append(picked.Traces, t)
		} else {
			rest.Traces = append(rest.Traces, t)
		}
	}
	return picked, rest
}

// Event returns the event at a position. The end of a trace has the line of its last step.
func (c *Corpus) Event(at Position) trace.Event {
	t := c.Traces[at.Trace]
	e := trace.Event{Trace: t.Key, End: at.Step == len(t.Steps)}
	if len(t.Steps) == 0 {
		return e
	}
	s := &t.Steps[min(at.Step, len(t.Steps)-1)]
	e.File, e.Line = c.Files[s.File], s.Line
	if !e.End {
		e.Step = c.spell(s)
	}
	return e
}

// Spell returns a trace with its names and texts.
func (c *Corpus) Spell(trace int) ra.Trace {
	steps := make(ra.Trace, len(c.Traces[trace].Steps))
	for i := range steps {
		steps[i] = c.spell(&c.Traces[trace].Steps[i])
	}
	return steps
}

func (c *Corpus) spell(s *Step) ra.Step {
	values := make([]string, len(s.Values))
	for i, text := range s.Values {
		values[i] = c.Texts[text]
	}
	in := c.Inputs.List[s.Input]
	spelled := ra.Step{Input: ra.Action{Name: in.Name, Values: values[:in.Arity]}}
	if s.Output != None {
		spelled.Output = &ra.Action{Name: c.Outputs.List[s.Output].Name, Values: values[in.Arity:]}
	}
	return spelled
}

// A Builder collects events into a corpus.
type Builder struct {
	Corpus *Corpus
	meter  *quota.Meter
	text   map[string]int32
	file   map[string]int32
	open   map[string]int // the traces that may go on, by key
}

// NewBuilder returns one with an empty corpus, whose memory counts on a meter.
func NewBuilder(meter *quota.Meter) *Builder {
	c := &Corpus{Inputs: Actions{number: map[Action]int32{}}, Outputs: Actions{number: map[Action]int32{}}}
	return &Builder{Corpus: c, meter: meter, text: map[string]int32{}, file: map[string]int32{}, open: map[string]int{}}
}

// Add appends an event to its trace. After an end, the same key starts another.
func (b *Builder) Add(e trace.Event) {
	c := b.Corpus
	t := b.traceOf(e.Trace)
	if e.End {
		delete(b.open, e.Trace)
		return
	}
	s := Step{Input: c.Inputs.add(e.Step.Input), Output: None, File: b.number(e.File, b.file, &c.Files), Line: e.Line}
	values := e.Step.Input.Values
	if output := e.Step.Output; output != nil {
		s.Output = c.Outputs.add(*output)
		values = slices.Concat(values, output.Values)
	}
	s.Values = make([]int32, len(values))
	for i, value := range values {
		s.Values[i] = b.number(value, b.text, &c.Texts)
	}
	t.Steps = append(t.Steps, s)
	b.meter.Alloc(stepBytes + valueBytes*len(values))
}

func (b *Builder) traceOf(key string) *Trace {
	c := b.Corpus
	i, ok := b.open[key]
	if !ok {
		i = len(c.Traces)
		c.Traces = append(c.Traces, Trace{Key: strings.Clone(key)})
		b.open[c.Traces[i].Key] = i
		b.meter.Alloc(stepBytes + len(key))
	}
	return &c.Traces[i]
}

func (b *Builder) number(text string, numbers map[string]int32, texts *[]string) int32 {
	n, ok := numbers[text]
	if !ok {
		text = strings.Clone(text)
		n = int32(len(*texts))
		numbers[text] = n
		*texts = append(*texts, text)
		b.meter.Alloc(textBytes + len(text))
	}
	return n
}
