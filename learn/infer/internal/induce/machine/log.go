package machine

import (
	"cmp"
	"slices"

	"github.com/barsat/barsat/internal/numbered/disjoint"
	"github.com/barsat/barsat/learn/infer/internal/induce/corpus"
)

// end is the input of the step that follows each trace in a log.
const end = -1

const none = corpus.None

// A value is a constant, or else one text within one trace. The constants come first.
type value = int32

// A log is a corpus as the learner reads it, given the constants: the traces end
// to end, with what is known of their values.
type log struct {
	*corpus.Corpus
	constants []int32 // as texts
	all       []corpus.Step
	starts    []int32
	uses      [][]use            // of each value but the constants, in order
	dueCount  []int32            // before each step, how many values are due
	sorts     disjoint.Sets[int] // of the slots: those that share values have one sort
	steps     int
}

// A use is a step that has a value. The value is due if the step could not have it
// without remembering it: in its output, and not in its input.
type use struct {
	at  int32
	due bool
}

func newLog(c *corpus.Corpus, constants []int32) *log {
	l := &log{Corpus: c, steps: c.Steps(), constants: constants, uses: make([][]use, len(constants))}
	l.sorts.Add(c.Slots())
	l.numberValues()
	l.findDue()
	return l
}

func (l *log) numberValues() {
	number := make([]value, len(l.Texts)) // stale if below the first of the trace
	slotOf := slices.Repeat([]int{none}, len(l.constants))
	for text := range number {
		number[text] = value(slices.Index(l.constants, int32(text)))
	}
	l.all = make([]corpus.Step, 0, l.steps+len(l.Traces))
	for _, trace := range l.Traces {
		steps := trace.Steps
		l.starts = append(l.starts, int32(len(l.all)))
		first := value(len(l.uses))
		for _, s := range steps {
			s.Values = slices.Clone(s.Values)
			for i, text := range s.Values {
				if !l.isConstant(number[text]) && number[text] < first {
					number[text] = value(len(l.uses))
					l.uses = append(l.uses, nil)
					slotOf = append(slotOf, l.Slot(&s, i))
				}
				v := number[text]
				s.Values[i] = v
				if !l.isConstant(v) {
					l.sorts.Join(l.Slot(&s, i), slotOf[v])
					l.noteUse(v, int32(len(l.all)))
				}
			}
			l.all = append(l.all, s)
		}
		l.all = append(l.all, corpus.Step{Input: end, Output: none})
	}
}

func (l *log) noteUse(v value, at int32) {
	if n := len(l.uses[v]); n == 0 || l.uses[v][n-1].at != at {
		l.uses[v] = append(l.uses[v], use{at: at})
	}
}

func (l *log) isConstant(v value) bool { return 0 <= v && int(v) < len(l.constants) }

// isOld reports whether a value is a constant, or occurs before a step.
func (l *log) isOld(v value, at int32) bool { return l.isConstant(v) || l.uses[v][0].at < at }

func (l *log) findDue() {
	l.dueCount = make([]int32, len(l.all)+1)
	for v, uses := range l.uses {
		for i := 1; i < len(uses); i++ {
			uses[i].due = l.needsMemory(value(v), uses[i].at)
			if uses[i].due {
				l.dueCount[uses[i-1].at+1]++
				l.dueCount[uses[i].at+1]--
			}
		}
	}
	for at := range l.all {
		l.dueCount[at+1] += l.dueCount[at]
	}
}

func (l *log) needsMemory(v value, at int32) bool {
	s := &l.all[at]
	return slices.Index(s.Values, v) >= l.Arity(s)
}

// nextUse returns the first use of a value from a step on.
func (l *log) nextUse(v value, at int32) (use, bool) {
	i, _ := slices.BinarySearchFunc(l.uses[v], at, func(u use, at int32) int { return cmp.Compare(u.at, at) })
	if i == len(l.uses[v]) {
		return use{}, false
	}
	return l.uses[v][i], true
}

// missing returns how many values are due before a step and are in no register.
func (l *log) missing(v visit) int {
	n := int(l.dueCount[v.at])
	for i, held := range v.registers {
		if n == 0 {
			break
		}
		if u, _ := l.nextUse(held, v.at); u.due && slices.Index(v.registers, held) == i {
			n--
		}
	}
	return n
}

func (l *log) traceAt(at int32) int {
	t, isStart := slices.BinarySearch(l.starts, at)
	if isStart {
		return t
	}
	return t - 1
}

func (l *log) position(at int32) corpus.Position {
	t := l.traceAt(at)
	return corpus.Position{Trace: t, Step: int(at - l.starts[t])}
}

// rest returns how many steps a trace has from one on.
func (l *log) rest(at int32) int {
	next := l.traceAt(at) + 1
	if next == len(l.starts) {
		return len(l.all) - 1 - int(at)
	}
	return int(l.starts[next] - 1 - at)
}
