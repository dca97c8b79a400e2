package sat

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/barsat/barsat/internal/sat/cnf"
)

// ErrGaveUp says that a solver stopped at a limit of its own.
var ErrGaveUp = errors.New("the solver gave up at a limit of its own")

var errNoAnswer = errors.New("it ended without a line `s SATISFIABLE` or `s UNSATISFIABLE`")

const satisfiable, unsatisfiable, unknown = "SATISFIABLE", "UNSATISFIABLE", "UNKNOWN"

// verdicts has the words of the SAT competition, and those of MiniSat and CryptoMiniSat.
var verdicts = map[string]string{
	satisfiable: satisfiable, "SAT": satisfiable,
	unsatisfiable: unsatisfiable, "UNSAT": unsatisfiable,
	unknown: unknown, "INDETERMINATE": unknown, "INDET": unknown,
}

// An answer is a solver's output so far.
type answer struct {
	model     cnf.Model
	verdict   string
	hasValues bool
	gaveUp    bool   // a comment says so, as CaDiCaL's does
	afterSAT  bool   // MiniSat's model is the line after SAT
	noise     string // the last line that is none of these
}

// readAnswer reads a solver's output in the format of the SAT competition, or of MiniSat.
// Other lines are passed over, as launchers and solvers both print them.
func readAnswer(r io.Reader, variables int) (cnf.Model, error) {
	const longestLine, bytesPerLiteral = 1 << 20, 16
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, longestLine+bytesPerLiteral*variables) // room for the whole model on one line
	a := answer{model: make(cnf.Model, variables+1)}
	for lines.Scan() {
		if err := a.read(strings.TrimSpace(lines.Text())); err != nil {
			return nil, err
		}
	}
	switch {
	case errors.Is(lines.Err(), bufio.ErrTooLong):
		return nil, errors.New("it printed a line longer than any model")
	case lines.Err() != nil:
		return nil, fmt.Errorf("cannot read its output: %w", lines.Err())
	case a.verdict == satisfiable && !a.hasValues && variables > 0:
		return nil, errors.New("it found the formula satisfiable, but printed no model; turn on its v lines")
	case a.verdict == satisfiable:
		return a.model, nil
	case a.verdict == unsatisfiable:
		return nil, nil
	case a.verdict == unknown || a.gaveUp:
		return nil, ErrGaveUp
	case a.noise != "":
		return nil, fmt.Errorf("%w, after printing %.80q", errNoAnswer, a.noise)
	}
	return nil, errNoAnswer
}

func (a *answer) read(line string) error {
	tag, rest, _ := strings.Cut(strings.Replace(line, "\t", " ", 1), " ")
	rest = strings.TrimSpace(rest)
	_, notNumber := strconv.Atoi(tag)
	isModel := a.afterSAT && notNumber == nil
	a.afterSAT = line == "SAT"
	switch {
	case tag == "s":
		return a.setVerdict(rest)
	case verdicts[line] != "":
		return a.setVerdict(line)
	case tag == "v":
		return a.setValues(rest)
	case isModel:
		return a.setValues(line)
	case tag == "c":
		a.gaveUp = a.gaveUp || verdicts[rest] == unknown
	case tag != "":
		a.noise = line
	}
	return nil
}

func (a *answer) setVerdict(word string) error {
	verdict, ok := verdicts[word]
	switch {
	case !ok:
		return fmt.Errorf("it answered %.40q, which is neither SATISFIABLE nor UNSATISFIABLE", word)
	case a.verdict != "" && a.verdict != verdict:
		return fmt.Errorf("it answered both %.40q and %.40q", a.verdict, word)
	}
	a.verdict = verdict
	return nil
}

func (a *answer) setValues(literals string) error {
	variables := len(a.model) - 1
	for field := range strings.FieldsSeq(literals) {
		l, err := strconv.Atoi(field)
		if err != nil || l < -variables || l > variables {
			return fmt.Errorf("its model has %.40q, which is no literal of the %d variables", field, variables)
		}
		a.model[max(l, -l)] = l > 0
		a.hasValues = true
	}
	return nil
}
