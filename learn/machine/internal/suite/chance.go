package suite

import (
	"math"
	"math/rand/v2"
)

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

func shuffle[T any](random *rand.Rand, items []T) {
	random.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
}

func (r *Round) chance(p float64) bool { return r.random.Float64() < p }

// length returns a number from 0 with the given mean. Now and then it is much larger.
func (r *Round) length(mean int) int { return int(math.Round(r.random.ExpFloat64() * float64(mean))) }

// weighted returns an index, with a chance in proportion to its weight.
func (r *Round) weighted(weights []int) int {
	total := 0
	for _, w := range weights {
		total += w
	}
	roll := r.random.IntN(total)
	i := 0
	for ; roll >= weights[i]; i++ {
		roll -= weights[i]
	}
	return i
}
