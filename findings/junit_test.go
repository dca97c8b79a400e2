package findings_test

import (
	"context"
	"encoding/xml"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/findings"
)

const markup = `</script><img src=x onerror="alert(1)"> ]]> & 'é'`

func TestJUnitKeepsVerdictsAndText(t *testing.T) {
	suite := findings.Suite{Name: markup}
	for v := findings.Passed; v <= findings.Skipped; v++ {
		suite.Findings = append(suite.Findings, findings.Finding{Name: markup, Verdict: v, Summary: v.String(), Notes: []string{markup, "\x00"}})
	}
	var text strings.Builder
	require.NoError(t, findings.WriteJUnit(&text, suite, suite))

	type testCase struct {
		Name    string  `xml:"name,attr"`
		Failure *string `xml:"failure"`
		Error   *string `xml:"error"`
		Skipped *string `xml:"skipped"`
		Output  string  `xml:"system-out"`
	}
	var read struct {
		Tests    int        `xml:"tests,attr"`
		Failures int        `xml:"failures,attr"`
		Errors   int        `xml:"errors,attr"`
		Cases    []testCase `xml:"testsuite>testcase"`
	}
	require.NoError(t, xml.Unmarshal([]byte(text.String()), &read))
	assert.Equal(t, []int{10, 2, 2}, []int{read.Tests, read.Failures, read.Errors})
	notes := markup + "\n\uFFFD" // XML has no way to spell a NUL
	assert.Equal(t, []testCase{
		{Name: markup}, {Name: markup, Output: "partial\n" + notes}, {Name: markup, Failure: &notes},
		{Name: markup, Error: &notes}, {Name: markup, Skipped: &notes},
	}, read.Cases[:5])
}

func ExampleWriteJUnit() {
	before, _ := ra.Parse("initial: p\np ping / pong -> p")
	after, _ := ra.Parse("initial: p\np ping / error -> p")
	r, _ := ra.Diff(context.Background(), before, after, ra.DiffOptions{})
	_ = findings.WriteJUnit(os.Stdout, findings.Suite{Name: "upgrade", Findings: findings.OfDiff(r, "v1", "v2")})
	// Output:
	// <?xml version="1.0" encoding="UTF-8"?>
	// <testsuites tests="1" failures="1" errors="0">
	//   <testsuite name="upgrade" tests="1" failures="1" errors="0" skipped="0">
	//     <testcase name="ping: pong or error" classname="upgrade" time="0">
	//       <failure message="the outputs differ at step 1" type="failed">ping&#xA;v1 answers pong&#xA;v2 answers error</failure>
	//     </testcase>
	//   </testsuite>
	// </testsuites>
}
