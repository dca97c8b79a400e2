package ra_test

import (
	"context"
	"fmt"
	"log"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/machines"
	"github.com/barsat/barsat/nf"
)

func ExampleParseRules() {
	rules, err := ra.ParseRules(`
# What the server promises.
closed-for-good: quit; _ / not closed
"no 5xx: ever":  _ / ~"^5"`)
	if err != nil {
		log.Fatal(err)
	}
	trace, err := ra.ParseTrace("get / 503; quit / bye; get / closed")
	if err != nil {
		log.Fatal(err)
	}
	for _, rule := range rules {
		broken, err := rule.Pattern.OccursIn(context.Background(), trace, 0)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: broken = %v\n", rule.Name, broken)
	}
	// Output:
	// closed-for-good: broken = false
	// no 5xx: ever: broken = true
}

func TestRulesReadAsPeopleSaveThem(t *testing.T) {
	rules, err := ra.ParseRules("\ufeff# note\r\n\r\n\tcafe\u0301 1.2 :\ta; b  # why\r\n\"#\": _ / ~\"#:\"")
	require.NoError(t, err)
	assert.Equal(t, `[{café 1.2 a; b} {# _ / ~"#:"}]`, fmt.Sprint(rules))
}

func TestOnlyAQuotedNameKeepsItsSpaces(t *testing.T) {
	rules, err := ra.ParseRules("stays\u00a0closed \tfor  good\u00a0: a\n\"stays\u00a0closed\": a")
	require.NoError(t, err)
	assert.Equal(t, "stays closed for good", rules[0].Name)
	assert.Equal(t, "stays\u00a0closed", rules[1].Name)

	_, err = ra.ParseRules("a b: f\na\u00a0b: g")
	assert.ErrorContains(t, err, "2:1: an earlier rule is called")
}

func TestABadRuleGetsItsLineAndColumn(t *testing.T) {
	for text, want := range map[string]string{
		"# nothing":              "there are no rules",
		"a: f\nquit; g":          "2:1: a rule starts with a name and a colon",
		"a: f\n  quit":           "2:3: a rule starts with a name and a colon",
		": f":                    "1:1: a rule starts with a name and a colon",
		"a: f\nb:":               "2:3: expected an action",
		"a: f\n\na: g":           "3:1: an earlier rule is called a too",
		"a: f\nb: not g":         "2:4: a pattern needs a step",
		"a: f\nb: g(x) if x = y": "2:16: y gets its value from no step",
	} {
		_, err := ra.ParseRules(text)
		assert.ErrorContains(t, err, want)
	}
	rules, err := ra.ParseRules("a: login\nb: login; logut(_)\nc: use(_) / denid")
	require.NoError(t, err)
	_, err = machines.Logins(1).Search(t.Context(), rules[1].Pattern, 0)
	assert.ErrorContains(t, err, "2:11: the model has no input logut")
	assert.ErrorContains(t, rules[2].Pattern.Warnings(machines.Logins(1))[0], "3:13: the model has no output denid")
}

func FuzzParseRules(f *testing.F) {
	f.Add("a: login / token(t); not use(u) / not is(t, v) if u != t; use(t) or logout(t)\n\"b\": _ / ~\"^d\"")
	f.Add("late: use(t); not ~\"out\"(t) within 1.5s # why")
	logins := machines.Logins(1)
	steps := trace(f, "login / token(7); use(7) / ok; logout(7) / ok; use(8) / is(_, 7)")
	f.Fuzz(func(t *testing.T, text string) {
		rules, err := ra.ParseRules(text)
		if err != nil {
			var syntax *nf.SyntaxError
			require.ErrorAs(t, err, &syntax)
		}
		for _, rule := range rules {
			again := mustPattern(t, rule.Pattern.String())
			require.Equal(t, occurs(t, again, steps), occurs(t, rule.Pattern, steps))
			if _, err := logins.Search(t.Context(), rule.Pattern, 1000); err != nil {
				require.NotContains(t, err.Error(), "internal error")
			}
		}
	})
}

// TestVersion1RulesStillOpen has a frozen sample. Never change it.
func TestVersion1RulesStillOpen(t *testing.T) {
	rules, err := ra.ParseRules(`# All that a rule can say.
stays-closed: quit; _ / not closed
"no 5xx: ever": ~"^get"(k) / ~"^5\d\d" # why
one holder: lock(t) / ok; not unlock(t) or reset; lock(u) / ok if t != u, u != "root"
answered: req(i); not resp(i, 200) within 1m30s`)
	require.NoError(t, err)
	steps := trace(t, "get(1) / 503; lock(1) / ok; lock(root) / ok; quit / bye; req(1) / closed")
	var got []string
	for _, r := range rules {
		got = append(got, fmt.Sprint(r.Name, " ", occurs(t, r.Pattern, steps), r.Pattern.Timed()))
	}
	assert.Equal(t, []string{"stays-closed false false", "no 5xx: ever true false", "one holder false false", "answered false true"}, got)
}
