package induce

import (
	"cmp"
	"slices"

	"github.com/barsat/barsat/automata/ra"
)

// end is the input of the step that follows each trace in a log.
const end = -1

// A value is a constant, or else one text within one trace. The constants come first.
type value = int32

// A log is a corpus as the learner reads it, given the constants: the traces end
// to end, with what is known of their values.
type log struct {
	*Corpus
	constants []int32 // as texts
	all       []step
	starts    []int32
	uses      [][]use            // of each value but the constants, in order
	dueCount  []int32            // before each step, how many values are due
	sorts     []int              // of each slot: slots that ever share a value have one sort
	recurring map[slotAfter]bool // in an acceptor, where values come from earlier steps
}

// A use is a step that has a value. The value is due if the step could not have it
// without remembering it: in an output, or in a recurring slot.
type use struct {
	at  int32
	due bool
}

func newLog(c *Corpus, constants []int32) *log {
	l := &log{Corpus: c, constants: constants, uses: make([][]use, len(constants)), sorts: make([]int, c.slots())}
	for slot := range l.sorts {
		l.sorts[slot] = slot
	}
	l.numberValues()
	for slot := range l.sorts {
		l.sorts[slot] = l.sortOf(slot)
	}
	if c.kind() == ra.Acceptor {
		l.recurring = recurringSlots(c)
	}
	l.findDue()
	return l
}

func (l *log) numberValues() {
	number := make([]value, len(l.texts)) // stale if below the first of the trace
	slotOf := slices.Repeat([]int{none}, len(l.constants))
	for text := range number {
		number[text] = value(slices.Index(l.constants, int32(text)))
	}
	l.all = make([]step, 0, l.steps+len(l.traces))
	for _, steps := range l.traces {
		l.starts = append(l.starts, int32(len(l.all)))
		first := value(len(l.uses))
		for _, s := range steps {
			s.values = slices.Clone(s.values)
			for i, text := range s.values {
				if !l.isConstant(number[text]) && number[text] < first {
					number[text] = value(len(l.uses))
					l.uses = append(l.uses, nil)
					slotOf = append(slotOf, l.slot(&s, i))
				}
				v := number[text]
				s.values[i] = v
				if !l.isConstant(v) {
					l.sorts[l.sortOf(l.slot(&s, i))] = l.sortOf(slotOf[v])
					l.noteUse(v, int32(len(l.all)))
				}
			}
			l.all = append(l.all, s)
		}
		l.all = append(l.all, step{input: end, output: none})
	}
}

func (l *log) noteUse(v value, at int32) {
	if n := len(l.uses[v]); n == 0 || l.uses[v][n-1].at != at {
		l.uses[v] = append(l.uses[v], use{at: at})
	}
}

func (l *log) sortOf(slot int) int {
	for l.sorts[slot] != slot {
		l.sorts[slot] = l.sorts[l.sorts[slot]]
		slot = l.sorts[slot]
	}
	return slot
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
	if l.kind() == ra.Machine {
		return slices.Index(s.values, v) >= l.arity(s)
	}
	for i, other := range s.values {
		if other == v && l.recurring[slotAfter{l.slot(s, i), l.all[at-1].input}] {
			return true
		}
	}
	return false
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

// rest returns how many steps a trace has from one on.
func (l *log) rest(at int32) int {
	next := l.traceAt(at) + 1
	if next == len(l.starts) {
		return len(l.all) - 1 - int(at)
	}
	return int(l.starts[next] - 1 - at)
}
