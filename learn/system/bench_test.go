package system_test

import (
	"bufio"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/learn"
	"github.com/barsat/barsat/learn/system"
)

// TestMain lets the test binary play a slow program: a queue of two values.
func TestMain(m *testing.M) {
	if len(os.Args) != 2 || os.Args[1] != "slow-queue" {
		os.Exit(m.Run())
	}
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		time.Sleep(5 * time.Millisecond)
		trace := strings.Fields(strings.TrimPrefix(lines.Text(), "ε"))
		answer := "yes"
		for held := []string(nil); len(trace) > 0 && answer == "yes"; trace = trace[min(2, len(trace)):] {
			switch {
			case len(trace) > 1 && trace[0] == "put" && trace[1][0] == '|' && len(held) < 2:
				held = append(held, trace[1][1:])
			case len(trace) > 1 && trace[0] == "get" && len(held) > 0 && trace[1] == held[0]:
				held = held[1:]
			default:
				answer = "no"
			}
		}
		fmt.Println(answer)
	}
}

// BenchmarkJobs learns, with the default effort, a program that takes 5 ms an answer.
func BenchmarkJobs(b *testing.B) {
	for _, jobs := range []int{1, 8} {
		b.Run(fmt.Sprint(jobs), func(b *testing.B) {
			for b.Loop() {
				pool, err := system.Start(`"`+os.Args[0]+`" slow-queue`, system.Options{Jobs: jobs})
				require.NoError(b, err)
				r, err := learn.Learn(b.Context(), learn.Tested(pool, learn.Testing{}), learn.Options{Constants: []string{"put", "get"}, MaxNames: 4})
				require.NoError(b, err)
				require.NoError(b, pool.Close())
				b.ReportMetric(float64(r.MembershipQueries+r.TestQueries+r.ConfirmingQueries), "queries")
			}
		})
	}
}
