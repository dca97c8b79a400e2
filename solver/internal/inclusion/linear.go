package inclusion

import (
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/nf"
)

// A linearMethod starts a complete search for words or lassos.
type linearMethod func(*product) search

// linearMethods has first the method that gives the shortest witnesses. For lassos no one method is best.
var linearMethods = map[nf.Kind][]linearMethod{
	nf.Word:  {newWordSearch},
	nf.Lasso: {newFORQSearch, newParitySearch},
}

// linearSearches returns each method behind a simulation game, which proves parts of its
// search needless. The first method also runs alone, until a game is over.
func (d *decider) linearSearches() []worker {
	methods := linearMethods[d.kind()]
	var workers []worker
	if d.gameTooLarge {
		for _, method := range methods {
			workers = append(workers, worker{Run: func(m *quota.Meter) (*Witness, error) {
				return d.alternate(m, func(side int) search { return method(d.product(m, side)) })
			}})
		}
		return workers
	}
	played := false
	for _, method := range methods {
		workers = append(workers, worker{Run: func(m *quota.Meter) (*Witness, error) {
			products, err := d.playGames(m)
			if err != nil {
				return nil, err
			}
			played = true
			return d.alternate(m, func(side int) search { return method(products[side]) })
		}})
	}
	return append(workers, worker{Run: func(m *quota.Meter) (*Witness, error) {
		var searches [2]search
		for _, side := range d.open {
			searches[side] = methods[0](d.product(m, side))
		}
		return d.alternateWhile(m, searches, func() bool { return !played })
	}})
}

func (d *decider) product(m *quota.Meter, side int) *product {
	other := d.machines[1-side]
	return newProduct(d.machines[side].Against(other, m), other, m)
}

func (d *decider) playGames(m *quota.Meter) (products [2]*product, err error) {
	for _, side := range d.open {
		products[side] = d.product(m, side)
		products[side].play()
	}
	if quota.IsLimit(m.Err()) {
		d.gameTooLarge = true
		return products, errSimpler
	}
	return products, m.Err()
}
