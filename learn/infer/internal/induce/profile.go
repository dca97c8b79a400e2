package induce

import "math"

// A profile is a prefix tree of futures, with how many take each branch.
type profile struct {
	symbol   code
	count    int
	children []*profile
	index    map[code]*profile // once there are many
}

const fewChildren = 8

func (p *profile) find(symbol code) *profile {
	if p.index != nil {
		return p.index[symbol]
	}
	for _, c := range p.children {
		if c.symbol == symbol {
			return c
		}
	}
	return nil
}

func (p *profile) child(symbol code) *profile {
	c := p.find(symbol)
	if c != nil {
		return c
	}
	c = &profile{symbol: symbol}
	p.children = append(p.children, c)
	if p.index == nil && len(p.children) > fewChildren {
		p.index = map[code]*profile{}
		for _, c := range p.children {
			p.index[c.symbol] = c
		}
	}
	if p.index != nil {
		p.index[symbol] = c
	}
	return c
}

// overlaps reports whether at least half of p's futures start as some of the other's do.
func (p *profile) overlaps(other *profile) bool {
	shared := 0
	for _, c := range p.children {
		if other.find(c.symbol) != nil {
			shared += c.count
		}
	}
	return 2*shared >= p.count
}

// differs reports whether one side has a branch that the other lacks, too often for
// chance. How often both take a branch does not matter: a model has no probabilities.
func (p *profile) differs(other *profile, depth int, significant float64) bool {
	if depth == 0 {
		return false
	}
	for _, c := range other.children {
		if p.find(c.symbol) == nil && allOnOneSide(c.count, other.count, p.count) < significant {
			return true
		}
	}
	for _, c := range p.children {
		twin := other.find(c.symbol)
		if twin == nil && allOnOneSide(c.count, p.count, other.count) < significant {
			return true
		}
		if twin != nil && c.differs(twin, depth-1, significant) {
			return true
		}
	}
	return false
}

// allOnOneSide returns the logarithm of the chance that k futures, drawn from both
// sides, all come from the first. This is Fisher's exact test with an empty cell.
func allOnOneSide(k, first, second int) float64 {
	return logFactorial(first) - logFactorial(first-k) - logFactorial(first+second) + logFactorial(first+second-k)
}

func logFactorial(n int) float64 {
	value, _ := math.Lgamma(float64(n + 1))
	return value
}

// likelihood returns the logarithm of the chance of p's futures under the other's
// frequencies. The other may be nil. One more future, spread over so many symbols,
// stands for what it has not seen.
func (p *profile) likelihood(other *profile, symbols int) float64 {
	if other == nil {
		other = &profile{}
	}
	sum := 0.0
	for _, c := range p.children {
		seen := 1 / float64(symbols)
		twin := other.find(c.symbol)
		if twin != nil {
			seen += float64(twin.count)
		}
		sum += float64(c.count)*math.Log(seen/float64(other.count+1)) + c.likelihood(twin, symbols)
	}
	return sum
}
