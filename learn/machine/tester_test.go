package machine_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/internal/testkit/sample"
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
			target := behindLogin(family.Of(3))
			r, err := machine.Learn(t.Context(), mock(target), machine.Options{MaxNames: 12})
			require.NoError(t, err)
			requireEquivalent(t, target, r.Machine)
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

// After one wrong input this handshake seems to be dead, but another input takes it back on its way.
func TestTestsFindAWayBackFromWhatSeemsASink(t *testing.T) {
	const steps, inputs, wrongInput, reviving = 5, 12, 10, 11
	var text strings.Builder
	text.WriteString("kind: machine\ninitial: at0\n")
	for input := range inputs {
		fmt.Fprintf(&text, "mute in%d / quiet -> mute\n", input)
		after := "mute"
		if input == reviving {
			after = "at2"
		}
		fmt.Fprintf(&text, "limbo in%d / quiet -> %s\n", input, after)
		for step := range steps {
			rest := "quiet -> mute"
			switch {
			case step == 2 && input == wrongInput:
				rest = "quiet -> limbo"
			case input != step:
			case step == steps-1:
				rest = "done -> mute"
			case step < 2:
				rest = fmt.Sprintf("reply%d -> at%d", step, step+1)
			default:
				rest = fmt.Sprint("quiet -> at", step+1)
			}
			fmt.Fprintf(&text, "at%d in%d / %s\n", step, input, rest)
		}
	}
	target := machines.MustParse(text.String())
	o := machine.Options{FromModel: machines.MustParse(strings.ReplaceAll(text.String(), "-> limbo", "-> mute"))}
	for o.Seed = range uint64(5) {
		requireEquivalent(t, target, sample.Must(machine.Learn(t.Context(), mock(target), o)).Machine)
	}
}

// lockout locks an account after so many wrong passwords in a row, and shows nothing until then.
func lockout(tries int) *ra.Automaton {
	var text strings.Builder
	text.WriteString("inputs: join(user, word) enter(user, word)\ninitial: out\nout join(u, w) / ok -> t0(u, w)\nout enter(u, w) / no -> out\n")
	for i := range tries + 1 {
		at, reply, after := fmt.Sprintf("t%d(u, w)", i), "ok -> t0(u, w)", min(i+1, tries)
		if i == tries {
			reply = "no -> " + at
		}
		fmt.Fprintf(&text, "%s enter(u, w) / %s\n%[1]s enter(u, x) / no -> t%[3]d(u, w)\n", at, reply, after)
		fmt.Fprintf(&text, "%s enter(x, y) / no -> %[1]s\n%[1]s join(x, y) / no -> %[1]s\n", at)
	}
	return machines.MustParse(text.String())
}

func TestTestsFindAQuietCounter(t *testing.T) {
	for _, tries := range []int{6, 20} {
		target := lockout(tries)
		requireEquivalent(t, target, sample.Must(machine.Learn(t.Context(), mock(target), machine.Options{})).Machine)
	}
}

// Each variant differs within a few steps here, so tests that try all of those must catch it.
func TestAllShortSequencesCatchEachVariantWithAnExtraGuardOrRegister(t *testing.T) {
	var drawn machine.Variants
	for seed := range 40 {
		target := machines.Random(sample.Rand(seed), machines.Shape{})
		r := sample.Must(machine.Learn(t.Context(), mock(target), machine.Options{TestDepth: 1}))
		scores := r.Coverage.Variants
		assert.Equal(t, scores.ExtraGuard.Drawn, scores.ExtraGuard.Caught, "seed %d", seed)
		assert.Equal(t, scores.ExtraRegister.Drawn, scores.ExtraRegister.Caught, "seed %d", seed)
		drawn.ExtraGuard.Drawn += scores.ExtraGuard.Drawn
		drawn.ExtraRegister.Drawn += scores.ExtraRegister.Drawn
	}
	assert.Positive(t, drawn.ExtraGuard.Drawn)
	assert.Positive(t, drawn.ExtraRegister.Drawn)
}

func TestABudgetBoundsARoundAndTheScoreFollowsIt(t *testing.T) {
	model := machines.Logins(3)
	var scores []machine.Variants
	for _, budget := range []int{10, 3000} {
		report := sample.Must(machine.Test(t.Context(), model, mock(model), machine.Options{TestBudget: budget, Jobs: 2}))
		assert.Nil(t, report.Failure)
		assert.LessOrEqual(t, report.TestInputs, budget)
		assert.Greater(t, report.TestInputs, budget/2)
		scores = append(scores, report.Coverage.Variants)
	}
	assert.Less(t, scores[0].WrongTarget.Caught, 50)
	assert.Less(t, scores[0].ExtraLocation.Caught, 30)
	assert.Less(t, scores[0].ExtraRegister.Caught, 30)
	assert.Zero(t, scores[0].HiddenCounter.Caught)
	assert.Equal(t, machine.Score{Caught: 100, Drawn: 100}, scores[1].WrongTarget)
	assert.Greater(t, scores[1].ExtraLocation.Caught, 80)
}

// However few the tests, no model is wrong within the length up to which all were tried.
func TestTheClaimOnShortSequencesIsTrue(t *testing.T) {
	wrong, claims := 0, 0
	for seed := range 150 {
		target := machines.Random(sample.Rand(seed), machines.Shape{})
		r := sample.Must(machine.Learn(t.Context(), mock(target), machine.Options{TestBudget: 10 + seed}))
		claims += r.Coverage.Steps
		if d := sample.Must(ra.Equiv(t.Context(), r.Machine, target, ra.EquivOptions{})); d != nil {
			wrong++
			require.GreaterOrEqual(t, len(d.Trace), r.Coverage.Steps, "seed %d", seed)
		}
	}
	assert.Positive(t, wrong)
	assert.Greater(t, claims, 50)
}
