package problem

import (
	"slices"

	"github.com/barsat/barsat/nf"
)

// block is how many entities share an entry of liveRanges.reach.
const block = 64

// liveRanges finds the entities that are live at a place, without a walk to it.
type liveRanges struct {
	start  []int32 // the places of entity e are places[start[e]:start[e+1]]
	places []int32
	reach  []int32 // for each block of entities, the last place at which one may be live
	free   []int32 // the free names with a slot
}

func (p *Problem) findLiveRanges() *liveRanges {
	n := len(p.Entities)
	r := &liveRanges{start: make([]int32, n+1), places: make([]int32, len(p.Places)), reach: make([]int32, n/block+1)}
	for _, at := range p.Places {
		r.start[at.Entity]++
	}
	for e := range n {
		r.start[e+1] += r.start[e]
	}
	for place, at := range slices.Backward(p.Places) {
		r.start[at.Entity]--
		r.places[r.start[at.Entity]] = int32(place)
	}
	for e, entity := range p.Entities {
		switch {
		case entity.Slot == None:
		case entity.Fixed != None:
			r.free = append(r.free, int32(e))
		default:
			r.reach[e/block] = max(r.reach[e/block], int32(p.lastLive(r.of(int32(e)))))
		}
	}
	return r
}

func (r *liveRanges) of(e int32) []int32 { return r.places[r.start[e]:r.start[e+1]] }

// lastLive returns the last place, in preorder, at which the entity of these places is live.
func (p *Problem) lastLive(places []int32) int {
	last := int(places[len(places)-1])
	if p.X.Kind() == nf.Lasso && !p.Places[last].Last {
		return len(p.Places) - 1
	}
	return last
}

// First returns the first place of entity e.
func (p *Problem) First(e int32) int { return int(p.ranges().of(e)[0]) }

// LiveAt returns the entities with a slot that are live on the way into a place.
func (p *Problem) LiveAt(place int) []int32 {
	var live []int32
	if place == 0 {
		for e, entity := range p.Entities {
			if entity.Fixed != None && entity.Slot != None {
				live = append(live, int32(e))
			}
		}
		return live
	}
	r := p.ranges()
	for _, e := range r.free {
		if p.usedFrom(r.of(e), place) {
			live = append(live, e)
		}
	}
	for b, reach := range r.reach {
		for e := int32(b * block); int(reach) >= place && int(e) < min((b+1)*block, len(p.Entities)); e++ {
			if p.Entities[e].Slot == None || p.Entities[e].Fixed != None {
				continue
			}
			if int(r.of(e)[0]) >= place {
				return live // entities are numbered by their first places
			}
			if p.usedFrom(r.of(e), place) {
				live = append(live, e)
			}
		}
	}
	return live
}

// usedFrom reports whether the next of an entity's places, in the scope of a place, is a use.
func (p *Problem) usedFrom(places []int32, place int) bool {
	i, _ := slices.BinarySearch(places, int32(place))
	if i == len(places) {
		return p.lastLive(places) >= place
	}
	return int(places[i]) < p.X.End(place) && !p.Places[places[i]].Bar
}

// Crossings returns for each place how many entities with a slot occur both before
// it and from it on. Where that is low, the input can be cut.
func (p *Problem) Crossings() []int32 {
	r := p.ranges()
	crossings := make([]int32, len(p.Places)+1)
	for e, entity := range p.Entities {
		if entity.Slot != None {
			places := r.of(int32(e))
			crossings[places[0]+1]++
			crossings[p.lastLive(places)+1]--
		}
	}
	for place := range p.Places {
		crossings[place+1] += crossings[place]
	}
	return crossings
}
