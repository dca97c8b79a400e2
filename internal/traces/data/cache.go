package data

import (
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/closure"
	"github.com/barsat/barsat/internal/numbered/tuple"
	"github.com/barsat/barsat/nf"
)

// The cache is emptied when it has grown by cacheBytes, or by cacheRatio times
// what it held when it was last emptied, but at the latest at mostCacheBytes.
const (
	cacheBytes     = 24 << 20
	cacheRatio     = 64
	mostCacheBytes = 256 << 20
)

// What things take in memory, besides their lists.
const (
	subsetBytes = 64
	moveBytes   = 64
	numberBytes = 4
)

// A cache is the part of the subset construction that its readers have needed.
type cache struct {
	*Model
	meter *quota.Meter

	configs, members *tuple.Table // members lists the configurations of each subset
	subsets          []*subset
	moves            map[uint64]move
	bytes            int // of subsets and moves
	limit            int // the size at which the cache is emptied

	letterBuf []closure.Letter
	buf, set  []int32
}

// A subset is a set of configurations.
type subset struct {
	id        int32
	held      []int32 // the values in its registers, sorted
	spare     int32   // the least other value that is no name of the automaton
	empty     bool
	accepting bool
	hasRules  bool // whether any of its states has a transition
	readers   int  // how many are here; with any, the subset outlives an emptying
}

// An action is what a move does with its symbol.
type action int32

const (
	use action = iota
	useOrBind
	forget
	actions // how many there are
)

type move struct {
	to      *subset
	dropped []int32 // the values that are no longer held
}

func newCache(m *Model, meter *quota.Meter) *cache {
	c := &cache{Model: m, meter: meter, limit: cacheBytes}
	c.clear()
	return c
}

func (c *cache) clear() {
	c.configs = tuple.NewTable(c.meter)
	c.members = tuple.NewTable(c.meter)
	c.subsets = nil
	c.moves = map[uint64]move{}
	c.bytes = 0
}

// restart empties the cache, but for the subsets in which readers are.
func (c *cache) restart() {
	old := *c
	c.meter.Alloc(-c.size())
	c.clear()
	for _, s := range old.subsets {
		if s.readers > 0 {
			s.id = c.subsetOf(old.configsOf(s)).id
			c.subsets[s.id] = s
		}
	}
	c.limit = max(c.limit, min(c.size()*cacheRatio, mostCacheBytes), c.size()+cacheBytes)
}

// move returns what follows a subset. The symbol is a value or, if no name is
// tracked, a shape.
func (c *cache) move(from *subset, symbol int32, how action) move {
	key := tuple.Pair(from.id, int32(actions)*symbol+int32(how))
	m, ok := c.moves[key]
	if ok {
		return m
	}
	m.to = c.successor(from, symbol, how)
	if c.freshness != Never {
		for _, v := range tuple.Set(append(slices.Clone(from.held), symbol)) {
			if _, kept := slices.BinarySearch(m.to.held, v); !kept {
				m.dropped = append(m.dropped, v)
			}
		}
	}
	c.moves[key] = m
	c.alloc(moveBytes + numberBytes*len(m.dropped))
	return m
}

func (c *cache) successor(from *subset, symbol int32, how action) *subset {
	if c.freshness == Never {
		c.letterBuf = append(c.letterBuf[:0], closure.Letter{Shape: symbol, Name: none})
	} else {
		c.letterBuf = c.letters(c.letterBuf, nf.Label{}, symbol, how == useOrBind)
	}
	c.set = c.set[:0]
	for _, id := range c.members.At(from.id) {
		config := closure.Config(c.configs.At(id))
		if how != forget {
			c.post(config, c.letterBuf, c.collect)
		} else if c.meter.Work(len(config)) {
			c.buf = config.Without(c.buf, symbol)
			c.collect(c.buf)
		}
	}
	return c.collected()
}

// post yields the configurations that follow one under any of the letters.
func (c *cache) post(config closure.Config, letters []closure.Letter, yield func(closure.Config)) {
	for _, l := range letters {
		for rule, end := c.machine.Reading(config, l); rule < end && c.meter.Work(len(config)); rule++ {
			c.buf = c.machine.After(c.buf, config, rule, l.Name, c.machine.Next(rule))
			yield(c.buf)
		}
	}
}

func (c *cache) subsetOf(configs []closure.Config) *subset {
	c.set = c.set[:0]
	for _, config := range configs {
		c.collect(config)
	}
	return c.collected()
}

func (c *cache) collect(config closure.Config) {
	id, _ := c.configs.Add(config)
	c.set = append(c.set, id)
}

// collected returns the subset of the configurations in c.set.
func (c *cache) collected() *subset {
	members := tuple.Set(c.set)
	c.meter.States(len(members))
	id, added := c.members.Add(members)
	if !added {
		return c.subsets[id]
	}
	s := &subset{id: id, empty: len(members) == 0, spare: int32(len(c.vocabulary.Names()))}
	var held []bool
	for _, id := range members {
		config := closure.Config(c.configs.At(id))
		s.accepting = s.accepting || c.machine.Accept[config.State()]
		first, end := c.machine.From(config.State())
		s.hasRules = s.hasRules || first < end
		for _, value := range config.All() {
			for int(value) >= len(held) {
				held = append(held, false)
			}
			held[value] = true
		}
	}
	for value, isHeld := range held {
		if isHeld {
			s.held = append(s.held, int32(value))
		}
	}
	for int(s.spare) < len(held) && held[s.spare] {
		s.spare++
	}
	c.subsets = append(c.subsets, s)
	c.alloc(subsetBytes + numberBytes*cap(s.held))
	return s
}

func (c *cache) configsOf(s *subset) []closure.Config {
	var configs []closure.Config
	for _, id := range c.members.At(s.id) {
		configs = append(configs, c.configs.At(id))
	}
	return configs
}

func (c *cache) alloc(n int) {
	c.bytes += n
	c.meter.Alloc(n)
}

func (c *cache) size() int { return c.bytes + c.configs.Bytes() + c.members.Bytes() }
