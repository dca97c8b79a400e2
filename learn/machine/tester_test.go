package machine_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/learn/machine"
)

// behindLogin returns a machine whose inputs all need the token of a session.
func behindLogin(m *ra.Automaton) *ra.Automaton {
	var text strings.Builder
	fmt.Fprintf(&text, "kind: machine\ninitial: out\nout login / token(|s) -> n0(s)\n")
	withToken := func(term string) string {
		name, arguments, hasArguments := strings.Cut(term, "(")
		if !hasArguments {
			return name + "(s)"
		}
		return name + "(s, " + arguments
	}
	parts := regexp.MustCompile(`^(\w+(?:\(.*?\))?) (.*) / (.*) -> (.*)$`)
	locations := []string{"out"}
	for _, line := range machines.Lines(m) {
		part := parts.FindStringSubmatch(line)
		from := withToken(part[1])
		fmt.Fprintf(&text, "%s %s / %s -> %s\n", from, withToken(part[2]), part[3], withToken(part[4]))
		if from != locations[len(locations)-1] {
			locations = append(locations, from)
			fmt.Fprintf(&text, "%s login / busy -> %[1]s\n", from)
		}
	}
	for _, q := range locations {
		for _, input := range m.Definition().Inputs {
			arguments := []string{"u", "x", "y"}[:1+len(input.Sorts)]
			fmt.Fprintf(&text, "%s %s(%s) / denied -> %[1]s\n", q, input.Name, strings.Join(arguments, ", "))
		}
	}
	return machines.MustParse(text.String())
}

// With new values alone, no input has an effect here, and so no store is ever filled.
func TestTestsReachAStoreBehindALogin(t *testing.T) {
	for _, family := range machines.Families() {
		if family.Name == "logins" {
			continue
		}
		t.Run(family.Name, func(t *testing.T) {
			t.Parallel()
			target := behindLogin(family.Of(4))
			for seed := range uint64(2) {
				r, err := machine.Learn(t.Context(), mock(target), machine.Options{MaxNames: 12, Seed: seed})
				require.NoError(t, err)
				requireEquivalent(t, target, r.Machine)
			}
		})
	}
}

// handshake returns a machine of eight inputs that wants them in order, and is mute after
// a wrong one. But one wrong input leads to a side path, which fails only at its end.
func handshake() *ra.Automaton {
	const steps, wrongInput = 6, 7
	var text strings.Builder
	text.WriteString("kind: machine\ninitial: main0\n")
	for input := range wrongInput + 1 {
		fmt.Fprintf(&text, "mute in%d / quiet -> mute\n", input)
		for _, path := range []string{"main", "side"} {
			for step := range steps {
				rest := "quiet -> mute"
				switch {
				case step == 1 && input == wrongInput:
					rest = "quiet -> side2"
				case input != step:
				case step < steps-1 && path == "side":
					rest = fmt.Sprint("quiet -> side", step+1)
				case step < steps-1:
					rest = fmt.Sprintf("reply%d -> main%d", step, step+1)
				default:
					rest = path + " -> mute"
				}
				fmt.Fprintf(&text, "%s%d in%d / %s\n", path, step, input, rest)
			}
		}
	}
	return machines.MustParse(text.String())
}

func TestTestsFindASidePathOfAHandshake(t *testing.T) {
	target := handshake()
	for seed := range uint64(3) {
		r, err := machine.Learn(t.Context(), mock(target), machine.Options{Seed: seed})
		require.NoError(t, err)
		requireEquivalent(t, target, r.Machine)
	}
}
