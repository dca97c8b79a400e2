package families

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/barsat/barsat/internal/text/fault"
	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
)

// maxLiterals keeps the hypothesis of a formula, which has four rules for each
// literal, within what a file may hold.
const maxLiterals = 1_000_000

// DIMACS reads a CNF, line by line. The header is optional, but must be right.
type DIMACS struct {
	File string // for errors

	clauses            [][]int
	open               []int
	header             int // its line, or 0
	variables, claimed int
	literals           int
	ended              bool // by the % that SATLIB's files have
}

// Line reads the line with this number. A comment starts with c or #, also after a clause.
func (d *DIMACS) Line(number int, text string) error {
	fields, offset := strings.Fields(text), 0
	fields = fields[:commentStart(fields)]
	faultf := func(format string, args ...any) error {
		return fault.LocateIn(source.Foundf(offset, text[offset:], format, args...), text, d.File, number)
	}
	switch {
	case len(fields) == 0 || d.ended:
		return nil
	case fields[0] == "%":
		d.ended = true
		return nil
	case strings.EqualFold(fields[0], "p"):
		_, err := fmt.Sscanf(strings.ToLower(strings.Join(fields, " "))+"\n", "p cnf %d %d\n", &d.variables, &d.claimed)
		if err != nil || d.header > 0 || d.literals > 0 {
			return faultf("expected one header, p cnf VARIABLES CLAUSES, before all clauses")
		}
		d.header = number
		return nil
	}
	for _, field := range fields {
		offset += strings.Index(text[offset:], field)
		n, err := strconv.ParseInt(field, 10, 32)
		l := int(n)
		switch {
		case err != nil:
			return faultf("expected a literal, such as 3 or -3, or the 0 that ends a clause; found %.20q", field)
		case d.header > 0 && max(l, -l) > d.variables:
			return faultf("the header declares only %d variables", d.variables)
		case l == 0:
			d.endClause()
		default:
			d.open = append(d.open, l)
		}
		d.literals++
		if d.literals > maxLiterals {
			return &nf.LimitError{Resource: nf.Places, Max: maxLiterals, Detail: d.File + " has too many literals"}
		}
		offset += len(field)
	}
	return nil
}

// commentStart returns how many fields come before a comment. Within a line, one
// starts only with a lone c or after a 0, so that a mistyped literal is no comment.
func commentStart(fields []string) int {
	for i, field := range fields {
		mayStart := i == 0 || fields[i-1] == "0" || len(field) == 1
		if field[0] == '#' || mayStart && (field[0] == 'c' || field[0] == 'C') {
			return i
		}
	}
	return len(fields)
}

func (d *DIMACS) endClause() {
	d.clauses = append(d.clauses, d.open)
	d.open = nil
}

// Problem returns the reduction of the formula read. Its last clause may lack the 0.
func (d *DIMACS) Problem() (Problem, error) {
	if d.open != nil {
		d.endClause()
	}
	switch {
	case d.header == 0 && d.literals == 0:
		return Problem{}, &nf.SyntaxError{File: d.File, Cause: "there is no formula; expected p cnf VARIABLES CLAUSES, then the clauses"}
	case d.header > 0 && d.claimed != len(d.clauses):
		cause := fmt.Sprintf("the header declares %d clauses, but the file has %d; is it cut short?", d.claimed, len(d.clauses))
		return Problem{}, &nf.SyntaxError{File: d.File, Line: d.header, Column: 1, Cause: cause}
	}
	return reduce(d.clauses), nil
}
