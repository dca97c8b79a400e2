package machine

import "slices"

// futureDepth is how many steps of a future are compared: enough for a value to pass through a queue with
// as many registers as a model has by default.
const futureDepth = 16

// A code is a hash of some steps, up to renaming. A collision can spoil a merge, but
// never the model's passing its log.
type code uint64

// with mixes in a number, by a round of SplitMix64.
func (c code) with(n int32) code {
	c += 0x9e3779b97f4a7c15 * (code(uint32(n)) + 1)
	c = (c ^ c>>30) * 0xbf58476d1ce4e5b9
	c = (c ^ c>>27) * 0x94d049bb133111eb
	return c ^ c>>31
}

// A coder numbers the values of a future: the constants, then those in registers,
// and then the rest as they come. So futures that differ by a renaming get one code.
type coder struct {
	*log
	known []value
}

func (c *coder) number(v value) int32 {
	if c.isConstant(v) {
		return v
	}
	i := slices.Index(c.known, v)
	if i < 0 {
		i = len(c.known)
		c.known = append(c.known, v)
	}
	return int32(len(c.constants) + i)
}

// answers is what a machine has answered, by the code of the location and all that led up to the answer.
type answers map[code]answer

// An answer is the one that leads, by so many votes (Boyer and Moore's majority).
type answer struct {
	code  code
	votes int32
	at    int32 // a step that gave it
}

// A comparison counts how far some futures agree with others.
type comparison struct {
	agreed, conflicts int
	first             [2]int32 // the steps of the first conflict
}

// compare checks the future of a visit against the answers in added, or else in
// known, and enters it in added.
func (c *coder) compare(location int, v visit, random []int32, known, added answers, result *comparison) {
	c.known = c.known[:0]
	key := code(0).with(int32(location))
	for _, held := range v.registers {
		key = key.with(c.number(held))
	}
	for at := v.at; at < v.at+futureDepth; at++ {
		s := &c.all[at]
		if s.Output == none || slices.Contains(random, s.Input) {
			return
		}
		key = key.with(s.Input)
		for _, x := range s.Values[:c.Arity(s)] {
			key = key.with(c.number(x))
		}
		given := code(0).with(s.Output)
		for _, x := range s.Values[c.Arity(s):] {
			given = given.with(c.number(x))
		}
		leader, ok := added[key]
		if !ok {
			leader = known[key]
		}
		switch {
		case leader.votes == 0:
			added[key] = answer{given, 1, at}
		case leader.code == given:
			leader.votes++
			added[key] = leader
			result.agreed++
		default:
			leader.votes--
			added[key] = leader
			if result.conflicts == 0 {
				result.first = [2]int32{leader.at, at}
			}
			result.conflicts++
			return
		}
	}
}
