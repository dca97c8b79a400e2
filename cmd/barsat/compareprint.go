package main

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/barsat/barsat/cmd/barsat/internal/batch"
	"github.com/barsat/barsat/cmd/barsat/internal/contest"
	"github.com/barsat/barsat/internal/text/lex"
)

// A resultPrinter prints the results of compare in one format.
type resultPrinter interface {
	printProblem(k batch.Task, results []engineResult, agree bool) error
	printTotals() error
}

// An engineResult is one engine's work on one problem, or on all.
type engineResult struct {
	Engine    string   `json:"engine"`
	Status    string   `json:"status,omitempty"`
	Reason    string   `json:"reason,omitempty"`
	TimedOut  bool     `json:"timed_out,omitempty"`
	Answered  *int     `json:"answered,omitempty"`
	Variables int      `json:"variables"`
	Clauses   int      `json:"clauses"`
	Time      float64  `json:"ms"`
	PAR2      *float64 `json:"par2_ms,omitempty"`
}

func workRow(w contest.Work) engineResult {
	return engineResult{Engine: w.Engine, Variables: w.Variables, Clauses: w.Clauses, Time: milliseconds(w.Time)}
}

func resultRows(results []contest.Result) (rows []engineResult) {
	for _, r := range results {
		row := workRow(r.Work)
		row.Status = r.Status.String()
		row.TimedOut = errors.Is(r.Err, context.DeadlineExceeded)
		if r.Err != nil {
			row.Reason = explain(r.Err)
		}
		if exitOf(r.Err) == exitBad {
			row.Status = "error"
		}
		rows = append(rows, row)
	}
	return rows
}

func (c *comparison) totalRows() (rows []engineResult) {
	for _, total := range c.contest.Totals {
		row := workRow(total.Work)
		row.Answered = &total.Answered
		if mean, ok := c.contest.PAR2(total); ok {
			row.PAR2 = new(milliseconds(mean))
		}
		rows = append(rows, row)
	}
	return rows
}

// titleOf returns a problem's id, or else its line.
func titleOf(k batch.Task) string {
	title := string(k.ID)
	if title == "null" {
		return fmt.Sprint("line ", k.Line)
	}
	_ = json.Unmarshal(k.ID, &title) // an id that is no string stays as it is
	return title
}

// outcome returns the status, or that the time ran out.
func (r engineResult) outcome() string {
	if r.TimedOut {
		return "timeout"
	}
	return r.Status
}

type jsonResults struct{ *comparison }

func (c jsonResults) printProblem(k batch.Task, results []engineResult, agree bool) error {
	return c.t.printJSON(struct {
		ID      json.RawMessage `json:"id"`
		Agree   bool            `json:"agree"`
		Engines []engineResult  `json:"engines"`
	}{k.ID, agree, results})
}

func (c jsonResults) printTotals() error {
	if !c.summary {
		return nil
	}
	return c.t.printJSON(struct {
		Problems int            `json:"problems"`
		Engines  []engineResult `json:"engines"`
	}{c.contest.Problems, c.totalRows()})
}

type textResults struct{ *comparison }

func (c textResults) printProblem(k batch.Task, results []engineResult, _ bool) error {
	c.printTable(titleOf(k), results)
	return nil
}

func (c textResults) printTotals() error {
	if c.contest.Problems > 1 || c.summary {
		c.printTable("total", c.totalRows())
	}
	return nil
}

func (c textResults) printTable(title string, results []engineResult) {
	const indent = "  "
	title = oneLine(title)
	wide := runewidth.StringWidth(title)
	for _, r := range results {
		wide = max(wide, runewidth.StringWidth(indent+oneLine(r.Engine)))
	}
	row := func(name, answer string, variables, clauses any, ms, par2 string) {
		text := fmt.Sprintf("%s  %-16s %10v %10v %12s %12s", runewidth.FillRight(name, wide), answer, variables, clauses, ms, par2)
		c.t.println(strings.TrimRight(text, " "))
	}
	if results[0].Answered == nil {
		row(title, "answer", "variables", "clauses", "ms", "")
	} else {
		row(title, "solved", "variables", "clauses", "ms", "PAR-2")
	}
	for _, r := range results {
		answer := r.outcome()
		if r.Answered != nil {
			answer = fmt.Sprintf("%d of %d", *r.Answered, c.contest.Problems)
		}
		row(indent+oneLine(r.Engine), answer, r.Variables, r.Clauses, decimal(&r.Time), decimal(r.PAR2))
	}
}

// decimal returns a number with two decimals, or nothing for nil.
func decimal(v *float64) string {
	if v == nil {
		return ""
	}
	return strconv.FormatFloat(*v, 'f', 2, 64)
}

// oneLine quotes a text that has line breaks or other control characters.
func oneLine(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return r < ' ' }) {
		return lex.Quote(text)
	}
	return text
}

type csvResults struct {
	*comparison
	started bool
}

func (c *csvResults) printProblem(k batch.Task, results []engineResult, _ bool) error {
	if c.summary {
		return nil
	}
	rows := c.header()
	for _, r := range results {
		rows = append(rows, []string{asText(titleOf(k)), asText(r.Engine), r.outcome(), strconv.Itoa(r.Variables), strconv.Itoa(r.Clauses), decimal(&r.Time)})
	}
	return c.write(rows)
}

func (c *csvResults) header() [][]string {
	if c.started {
		return nil
	}
	c.started = true
	return [][]string{{"id", "engine", "status", "variables", "clauses", "ms"}}
}

func (c *csvResults) printTotals() error {
	if !c.summary {
		return c.write(c.header())
	}
	rows := [][]string{{"engine", "solved", "problems", "variables", "clauses", "ms", "par2_ms"}}
	for _, r := range c.totalRows() {
		rows = append(rows, []string{
			asText(r.Engine), strconv.Itoa(*r.Answered), strconv.Itoa(c.contest.Problems),
			strconv.Itoa(r.Variables), strconv.Itoa(r.Clauses), decimal(&r.Time), decimal(r.PAR2),
		})
	}
	return c.write(rows)
}

func (c *csvResults) write(rows [][]string) error {
	c.t.makeRoom()
	return csv.NewWriter(c.t.stdout).WriteAll(rows)
}

// asText puts an apostrophe before a cell that a spreadsheet would take for a formula.
func asText(cell string) string {
	if strings.IndexAny(cell, "=+-@\t\r") == 0 {
		return "'" + cell
	}
	return cell
}
