package findings

import (
	"encoding/xml"
	"io"
	"strings"

	"github.com/barsat/barsat/nf"
)

// The file fits junit-10.xsd of Jenkins's xUnit plugin, and a testcase has the time and
// the type that the schema of Maven Surefire 3.0 requires.
type (
	junitSuites struct {
		XMLName xml.Name `xml:"testsuites"`
		junitCounts
		Suites []junitSuite `xml:"testsuite"`
	}
	junitSuite struct {
		Name string `xml:"name,attr"`
		junitCounts
		Skipped  int         `xml:"skipped,attr"`
		Cases    []junitCase `xml:"testcase"`
		Warnings string      `xml:"system-err,omitempty"`
	}
	junitCounts struct {
		Tests    int `xml:"tests,attr"`
		Failures int `xml:"failures,attr"`
		Errors   int `xml:"errors,attr"`
	}
	junitCase struct {
		Name     string        `xml:"name,attr"`
		Class    string        `xml:"classname,attr"`
		Time     int           `xml:"time,attr"` // always 0, so that one input gives one file
		Failure  *junitMessage `xml:"failure"`
		Error    *junitMessage `xml:"error"`
		Skipped  *junitMessage `xml:"skipped"`
		Output   string        `xml:"system-out,omitempty"`
		Warnings string        `xml:"system-err,omitempty"`
	}
	junitMessage struct {
		Message string `xml:"message,attr"`
		Type    string `xml:"type,attr,omitempty"`
		Text    string `xml:",chardata"`
	}
)

// WriteJUnit writes JUnit XML, with a testcase for each finding. An unknown one is an
// error, and a partial one passes, with output that says how far it holds. Warnings go
// in system-err.
func WriteJUnit(w io.Writer, suites ...Suite) error {
	var all junitSuites
	for _, s := range suites {
		counts := junitCounts{len(s.Findings), s.count(Failed), s.count(Unknown)}
		suite := junitSuite{Name: s.Name, junitCounts: counts, Skipped: s.count(Skipped), Warnings: joinWarnings(s.Warnings)}
		for _, f := range s.Findings {
			suite.Cases = append(suite.Cases, newJUnitCase(s.Name, f))
		}
		all.Suites = append(all.Suites, suite)
		all.Tests += counts.Tests
		all.Failures += counts.Failures
		all.Errors += counts.Errors
	}
	text, err := xml.MarshalIndent(all, "", "  ")
	if err == nil {
		_, err = io.WriteString(w, xml.Header+string(text)+"\n")
	}
	return err
}

func newJUnitCase(class string, f Finding) junitCase {
	var lines []string
	for _, step := range f.Trace {
		lines = append(lines, step.String())
	}
	message := &junitMessage{f.Summary, f.Verdict.String(), strings.Join(append(lines, f.Notes...), "\n")}
	c := junitCase{Name: f.Name, Class: class, Warnings: joinWarnings(f.Warnings)}
	switch f.Verdict {
	case Passed:
	case Partial:
		c.Output = strings.TrimSpace(message.Message + "\n" + message.Text)
	case Failed:
		c.Failure = message
	case Skipped:
		message.Type = ""
		c.Skipped = message
	default:
		c.Error = message
	}
	return c
}

func joinWarnings(warnings []nf.Warning) string {
	var lines []string
	for _, w := range warnings {
		lines = append(lines, "warning: "+w.String())
	}
	return strings.Join(lines, "\n")
}
