package learner

import (
	"context"
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// findMissingRegisters is the last try before a line becomes a location. The line
// may be the twin of a location, and seem apart only because a register of one of
// them is not known yet. So here any value may be paired, not only the candidates.
// It reports whether it found a register.
func (l *Learner) findMissingRegisters(ctx context.Context, p *prefix) (bool, error) {
	changes := l.changes
	for _, q := range l.locations {
		prefixes := [2]*prefix{p, q.prefix}
		for alike := false; !alike; {
			r := l.match(matcher{prefixes: prefixes, domains: [2][]tree.Value{l.values(p), l.values(q.prefix)}})
			if r == nil {
				break
			}
			now := l.tree.Now()
			var err error
			if alike, err = l.shareProofs(ctx, prefixes, r); err != nil {
				return false, err
			}
			if !alike && now == l.tree.Now() {
				return false, errNoProgress
			}
		}
		if changes != l.changes {
			return true, nil
		}
	}
	return false, nil
}

// shareProofs asks each of two prefixes the other's proofs, under a renaming. If
// all hold, the partner of each register is a register too.
func (l *Learner) shareProofs(ctx context.Context, prefixes [2]*prefix, r *tree.Renaming) (bool, error) {
	var shared []func()
	for _, side := range [...]tree.Side{tree.Left, tree.Right} {
		from, to := prefixes[side], prefixes[side.Other()]
		for i, v := range from.registers {
			partner := r.Partner(side, v)
			if slices.Contains(to.registers, partner) {
				continue
			}
			why := from.proofs[i]
			for _, end := range [...]**tree.Node{&why.with, &why.without} {
				if *end == nil {
					continue
				}
				answer, err := l.oracle.Ask(ctx, tree.Translate((*end).Suffix(from.node), to.node, r.From(side)))
				if err != nil || !answer.Agreed {
					return false, err
				}
				*end = answer.End
			}
			shared = append(shared, func() { l.addRegister(to, partner, why) })
		}
	}
	for _, add := range shared {
		add()
	}
	return true, nil
}
