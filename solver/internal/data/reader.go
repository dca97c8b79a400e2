package data

import (
	"context"
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/closure"
	"github.com/barsat/barsat/internal/quota"
	"github.com/barsat/barsat/internal/tuple"
	"github.com/barsat/barsat/nf"
)

// The cache is emptied when it has grown by cacheBytes, or by cacheRatio times
// what it held when it was last emptied, but at the latest at mostCacheBytes.
const (
	cacheBytes     = 24 << 20
	cacheRatio     = 64
	mostCacheBytes = 256 << 20
)

const nameBytes = 64 // what a name in a map takes, besides its text

// A Reader follows all runs on a word, a name at a time.
//
// It numbers only the names that some register holds, each by the least spare
// number. The sets of configurations then recur even if the names never do, and
// a step that has been seen before is one look-up in a cache.
type Reader struct {
	*Model
	meter *quota.Meter
	cache
	now       int32
	read      int
	number    map[string]int32
	name      []string            // by number
	seen      map[string]struct{} // under global freshness, all names so far
	limit     int                 // the size at which the cache is emptied
	letterBuf []closure.Letter
	buf, set  []int32
}

type cache struct {
	configs, sets *tuple.Table
	facts         []facts // for each set
	moves         map[uint64]move
	bytes         int
}

type facts struct {
	held      []int32 // the values in its registers, sorted
	spare     int32   // the least other value
	accepting bool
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
	to      int32
	dropped []int32 // the values that are no longer held
}

// NewReader returns a reader at the start of a word or lasso.
func (m *Model) NewReader(ctx context.Context) *Reader {
	r := &Reader{Model: m, meter: quota.New(ctx, m.maxStates), number: map[string]int32{}, seen: map[string]struct{}{}}
	var start []closure.Config
	for _, q := range m.machine.Start {
		start = append(start, m.machine.Initial(q))
	}
	r.restart(start)
	r.name = slices.Clone(m.vocabulary.Names())
	for _, value := range r.facts[r.now].held {
		r.number[r.name[value]] = value
	}
	return r
}

// Accepting reports whether some run is in a final state.
func (r *Reader) Accepting() bool { return r.meter.OK() && r.facts[r.now].accepting }

// Step reads a name in Unicode form NFC, and reports whether any run is left. An error sticks.
func (r *Reader) Step(name string) (alive bool, err error) {
	switch {
	case !r.meter.Work(8) || len(r.sets.At(r.now)) == 0:
	case r.freshness == Never:
		shape := r.vocabulary.Shape(nf.Label{Letter: nf.Letter{Name: name}}, false)
		r.now = r.move(shape, use).to
	default:
		r.stepData(name)
	}
	if r.meter.OK() && r.size() > r.limit {
		r.restart(r.current())
	}
	if err := r.meter.Err(); err != nil {
		return false, stoppedAt(err, r.read)
	}
	r.read++
	return len(r.sets.At(r.now)) > 0, nil
}

func (r *Reader) stepData(name string) {
	value, held := r.number[name]
	if !held {
		name, value = strings.Clone(name), r.facts[r.now].spare
		if int(value) == len(r.name) {
			r.name = append(r.name, "")
		}
		r.number[name], r.name[value] = value, name
		r.meter.Alloc(len(name))
	}
	how := useOrBind
	if r.freshness == Global {
		if _, old := r.seen[name]; old {
			how = use
		} else {
			r.seen[r.name[value]] = struct{}{}
			r.meter.Alloc(nameBytes + len(name))
		}
	}
	r.take(r.move(value, how))
}

// Forget takes the promise that a name is not read again. Runs that differ only
// in holding it become one.
func (r *Reader) Forget(name string) {
	if _, old := r.seen[name]; old {
		delete(r.seen, name)
		r.meter.Alloc(-nameBytes - len(name))
	}
	if value, held := r.number[name]; held && r.meter.OK() {
		r.take(r.move(value, forget))
	}
}

func (r *Reader) take(m move) {
	for _, v := range m.dropped {
		r.meter.Alloc(-len(r.name[v]))
		delete(r.number, r.name[v])
		r.name[v] = ""
	}
	r.now = m.to
}

// move returns what follows the present set. The symbol is a value or, if no name
// is tracked, a shape.
func (r *Reader) move(symbol int32, how action) move {
	key := tuple.Pair(r.now, int32(actions)*symbol+int32(how))
	m, ok := r.moves[key]
	if ok {
		return m
	}
	if r.freshness == Never {
		r.letterBuf = append(r.letterBuf[:0], closure.Letter{Shape: symbol, Name: none})
	} else {
		r.letterBuf = r.letters(r.letterBuf, nf.Label{}, symbol, how == useOrBind)
	}
	r.set = r.set[:0]
	reach := func(c closure.Config) {
		id, _ := r.configs.Add(c)
		r.set = append(r.set, id)
	}
	for _, id := range r.sets.At(r.now) {
		if c := r.configs.At(id); how != forget {
			r.post(c, r.letterBuf, reach)
		} else if r.meter.Work(len(c)) {
			r.buf = closure.Config(c).Without(r.buf, symbol)
			reach(r.buf)
		}
	}
	m.to = r.add(r.set)
	for _, v := range tuple.Set(append(slices.Clone(r.facts[r.now].held), symbol)) {
		if _, kept := slices.BinarySearch(r.facts[m.to].held, v); !kept {
			m.dropped = append(m.dropped, v)
		}
	}
	r.moves[key] = m
	r.alloc(64 + 4*len(m.dropped))
	return m
}

// post yields the configurations that follow c under any of the letters.
func (r *Reader) post(c closure.Config, letters []closure.Letter, yield func(closure.Config)) {
	for _, l := range letters {
		for rule, hi := r.machine.Reading(c, l); rule < hi && r.meter.Work(len(c)); rule++ {
			r.buf = r.machine.After(r.buf, c, rule, l.Name, r.machine.Next(rule))
			yield(r.buf)
		}
	}
}

// add returns the number of a set of configurations.
func (r *Reader) add(members []int32) int32 {
	members = tuple.Set(members)
	r.meter.States(len(members))
	set, added := r.sets.Add(members)
	if !added {
		return set
	}
	var f facts
	held := closure.NewBits(len(r.name) + len(r.vocabulary.Names()))
	for _, id := range members {
		c := closure.Config(r.configs.At(id))
		f.accepting = f.accepting || r.machine.Accept[c.State()]
		for _, value := range c.All() {
			held.Add(value)
		}
	}
	for value := range int32(32 * len(held)) {
		if held.Has(value) {
			f.held = append(f.held, value)
		}
	}
	for held.Has(f.spare) {
		f.spare++
	}
	r.facts = append(r.facts, f)
	r.alloc(32 + 4*cap(f.held))
	return set
}

// current returns the present configurations.
func (r *Reader) current() []closure.Config {
	var configs []closure.Config
	for _, id := range r.sets.At(r.now) {
		configs = append(configs, r.configs.At(id))
	}
	return configs
}

// restart begins a new cache, with these configurations as the present set.
func (r *Reader) restart(configs []closure.Config) {
	r.meter.Alloc(-r.size())
	r.cache = cache{configs: tuple.NewTable(r.meter), sets: tuple.NewTable(r.meter), moves: map[uint64]move{}}
	r.set = r.set[:0]
	for _, c := range configs {
		id, _ := r.configs.Add(c)
		r.set = append(r.set, id)
	}
	r.now = r.add(r.set)
	r.limit = max(r.limit, min(r.size()*cacheRatio, mostCacheBytes), r.size()+cacheBytes)
}

func (r *Reader) alloc(n int) {
	r.bytes += n
	r.meter.Alloc(n)
}

func (c *cache) size() int {
	if c.configs == nil {
		return 0
	}
	return c.bytes + c.configs.Bytes() + c.sets.Bytes()
}
