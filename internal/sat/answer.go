package sat

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/barsat/barsat/internal/cnf"
)

// ErrGaveUp says that a solver answered UNKNOWN.
var ErrGaveUp = errors.New("the solver answered UNKNOWN")

var errNoAnswer = errors.New("it ended without a line `s SATISFIABLE` or `s UNSATISFIABLE`")

// readAnswer reads a solver's output in the format of the SAT competition. Lines
// other than s and v are passed over, as launchers and solvers both print them.
func readAnswer(r io.Reader, variables int) (cnf.Model, error) {
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, 1<<20+16*variables) // room for the whole model on one line
	model := make(cnf.Model, variables+1)
	status, stray, values := "", "", false
	for lines.Scan() {
		line := strings.TrimSpace(lines.Text())
		tag, rest, _ := strings.Cut(strings.Replace(line, "\t", " ", 1), " ")
		switch rest = strings.TrimSpace(rest); tag {
		case "s":
			if status != "" && status != rest {
				return nil, fmt.Errorf("it answered both %.40q and %.40q", status, rest)
			}
			status = rest
		case "v":
			for field := range strings.FieldsSeq(rest) {
				l, err := strconv.Atoi(field)
				if err != nil || l < -variables || l > variables {
					return nil, fmt.Errorf("its model has %.40q, which is no literal of the %d variables", field, variables)
				}
				model[max(l, -l)], values = l > 0, true
			}
		case "c", "":
		default:
			stray = line
		}
	}
	switch {
	case errors.Is(lines.Err(), bufio.ErrTooLong):
		return nil, errors.New("it printed a line longer than any model")
	case lines.Err() != nil:
		return nil, fmt.Errorf("cannot read its output: %w", lines.Err())
	case status == "SATISFIABLE" && !values && variables > 0:
		return nil, errors.New("it found the formula satisfiable, but printed no model; turn on its v lines")
	case status == "SATISFIABLE":
		return model, nil
	case status == "UNSATISFIABLE":
		return nil, nil
	case status == "UNKNOWN":
		return nil, ErrGaveUp
	case status != "":
		return nil, fmt.Errorf("it answered %.40q, which is neither SATISFIABLE nor UNSATISFIABLE", status)
	case stray != "":
		return nil, fmt.Errorf("%w, after printing %.80q", errNoAnswer, stray)
	}
	return nil, errNoAnswer
}
