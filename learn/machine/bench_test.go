package machine_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/learn/machine"
)

// BenchmarkLearn reports what each family costs a system, with the default tests.
func BenchmarkLearn(b *testing.B) {
	for _, c := range []struct {
		name     string
		of       func(int) *ra.Automaton
		capacity int
	}{
		{"queue", machines.Queue, 20}, {"set", machines.Set, 10}, {"logins", machines.Logins, 10},
		{"cache", machines.Cache, 8}, {"table", machines.Table, 5}, {"savepoints", savepoints, 6},
	} {
		b.Run(fmt.Sprint(c.name, "-", c.capacity), func(b *testing.B) {
			for b.Loop() {
				r, err := machine.Learn(b.Context(), mock(c.of(c.capacity)), machine.Options{MaxNames: 20, Seed: 1})
				require.NoError(b, err)
				locations, _ := size(r.Machine)
				require.Equal(b, c.capacity+1, locations)
				b.ReportMetric(float64(r.MembershipQueries), "learner-resets")
				b.ReportMetric(float64(r.MembershipInputs), "learner-inputs")
				b.ReportMetric(float64(r.TestQueries), "test-resets")
				b.ReportMetric(float64(r.TestInputs), "test-inputs")
			}
		})
	}
}
