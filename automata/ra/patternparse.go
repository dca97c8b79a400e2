package ra

import (
	"cmp"
	"errors"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/traces/pattern"
)

// maxPatternSize bounds each of a pattern's steps, names and conditions. Every
// alternative counts as a step, and every value of a negated output as a condition.
// Preparing a pattern takes time quadratic in these, and one that a person writes has a few.
const maxPatternSize = 1000

// A patternReader reads the rest of a scanner's text:
//
//	pattern = item {";" item}
//	item    = ["not"] step {"or" step} ["if" condition {"," condition}] ["within" time]
//	step    = action ["/" ["not"] action]
//	action  = "_" | (name | "~" quoted) ["(" value {"," value} ")"]
type patternReader struct {
	*scanner
	constants []string

	stages            []pattern.Stage
	names             []string
	steps, conditions int
}

func readPattern(s *scanner, constants []string) (*Pattern, error) {
	s.More()
	from := pattern.Source{Text: s.Text, Start: s.Pos}
	r := patternReader{scanner: s, constants: constants, stages: []pattern.Stage{{}}}
	for r.steps == 0 || r.More() {
		if err := r.item(); err != nil {
			return nil, err
		}
		if r.More() && strings.ContainsRune("-.:", rune(r.Text[r.Pos])) {
			return nil, r.Errorf(`a name with %q in it goes in double quotes, as in "new-cart"(c)`, r.Text[r.Pos])
		}
		if r.More() && !r.Eat(";") {
			return nil, r.Expected(`; between steps, or "or" between alternatives, as in logout(t); use(t) or renew(t)`)
		}
	}
	if len(r.stages) == 1 {
		return nil, faultf(from.Start, "a pattern needs a step that is not after not")
	}
	p, err := pattern.New(from, r.names, r.stages)
	return (*Pattern)(p), err
}

func (r *patternReader) item() error {
	st := &r.stages[len(r.stages)-1]
	forbidden := r.eatNot()
	if !forbidden && st.Within > 0 {
		return faultf(st.WithinAt, "not ... within must end the pattern; to limit the wait for the next step, put within after that step")
	}
	probes, err := r.alternatives()
	if err != nil {
		return err
	}
	conditions, err := r.guard()
	if err != nil {
		return err
	}
	for i := range probes {
		probes[i].Conditions = conditions
	}
	if err := r.within(st); err != nil {
		return err
	}
	if r.atWord("or") || r.atWord("if") {
		return r.Errorf("write the alternatives first, then if, and then within, as in a(x) or b(x) if x != y within 5s")
	}
	if forbidden {
		st.Forbidden = append(st.Forbidden, probes...)
	} else {
		st.Wanted = probes
		r.stages = append(r.stages, pattern.Stage{})
	}
	return nil
}

func (r *patternReader) atWord(text string) bool {
	ahead := *r.scanner
	return ahead.eatWord(text)
}

// eatNot moves past the word "not", unless it is the name of an action.
func (r *patternReader) eatNot() bool {
	ahead := *r.scanner
	if !ahead.eatWord("not") || !ahead.AtLetter() && !ahead.At("~") {
		return false
	}
	*r.scanner = ahead
	return true
}

func (r *patternReader) alternatives() ([]pattern.Probe, error) {
	var probes []pattern.Probe
	for more := true; more; more = r.eatWord("or") {
		r.More()
		if at := r.Pos; len(probes) > 0 && r.eatNot() {
			return nil, faultf(at, "an alternative cannot start with not; not a or b forbids both")
		}
		r.steps++
		if r.steps > maxPatternSize {
			return nil, r.Errorf("the pattern has over %d steps", maxPatternSize)
		}
		b, err := r.probe()
		if err != nil {
			return nil, err
		}
		probes = append(probes, b)
	}
	return probes, nil
}

func (r *patternReader) probe() (pattern.Probe, error) {
	input, err := r.action(`an action, such as use(t), _ or ~"^get"`)
	if err != nil || !r.Eat("/") {
		return pattern.Probe{Input: input}, err
	}
	negated := r.eatNot()
	output, err := r.action(`an output, such as value(v), not ok or ~"^5"`)
	output.Negated = negated
	switch {
	case err != nil || !negated:
	case output.Any:
		err = faultf(output.At, "every output is _, so not _ matches none; name the output to leave out")
	default:
		err = r.countConditions(len(output.Holes), output.At)
	}
	return pattern.Probe{Input: input, Output: &output}, err
}

func (r *patternReader) action(what string) (pattern.Call, error) {
	if r.At("~") {
		return r.regexpAction()
	}
	c, err := r.call(what)
	if err != nil {
		return pattern.Call{}, err
	}
	if c.name.blank() && len(c.args) > 0 {
		return pattern.Call{}, faultf(c.name.at, "_ is any action with any values, so it takes no arguments")
	}
	holes, err := r.holes(c.args)
	return pattern.Call{Name: c.name.text, Any: c.name.blank(), AnyValues: c.name.blank(), Holes: holes, At: c.name.at}, err
}

func (r *patternReader) regexpAction() (pattern.Call, error) {
	a := pattern.Call{At: r.Pos}
	r.Eat("~")
	text, err := r.regexpText()
	if err != nil {
		return a, err
	}
	a.Regexp, err = regexp.Compile(text)
	if bad, ok := errors.AsType[*syntax.Error](err); ok {
		return a, faultf(a.At, "this regular expression is malformed: %s in %s", bad.Code, lex.Excerpt(cmp.Or(bad.Expr, text)))
	}
	if err != nil {
		return a, err
	}
	a.AnyValues = !r.At("(")
	args, err := r.arguments(word{text: text})
	if err != nil {
		return a, err
	}
	a.Holes, err = r.holes(args)
	return a, err
}

// regexpText reads a text in quotes. As in a name, \" is a quote and \\ a backslash,
// but any other backslash stays, so that \d needs no second one.
func (r *patternReader) regexpText() (string, error) {
	if !r.At(`"`) {
		return "", r.Expected(`a regular expression in double quotes, as in ~"^get"`)
	}
	var text strings.Builder
	for i := r.Pos + 1; i < len(r.Text); i++ {
		switch rest := r.Text[i:]; {
		case rest[0] == '"':
			r.Pos = i + 1
			return lex.Canonical(text.String()), nil
		case strings.HasPrefix(rest, `\"`), strings.HasPrefix(rest, `\\`):
			i++
		}
		text.WriteByte(r.Text[i])
	}
	return "", r.Errorf(`this quote is never closed; end the regular expression with "`)
}

func (r *patternReader) holes(words []word) ([]pattern.Hole, error) {
	var holes []pattern.Hole
	for _, w := range words {
		h := pattern.Hole{Name: slices.Index(r.names, w.text), At: w.at}
		switch {
		case w.bar:
			return nil, faultf(w.at, "a pattern takes no bars; write the name alone")
		case w.blank():
			h.Name = pattern.AnyValue
		case w.quoted || '0' <= w.text[0] && w.text[0] <= '9' || slices.Contains(r.constants, w.text):
			h.Name = pattern.FixedValue
			h.Value = w.text
		case h.Name >= 0:
		case len(r.names) == maxPatternSize:
			return nil, faultf(w.at, "the pattern has over %d names", maxPatternSize)
		default:
			h.Name = len(r.names)
			r.names = append(r.names, w.text)
		}
		holes = append(holes, h)
	}
	return holes, nil
}

// guard reads "if a = b, c != d" if it comes next.
func (r *patternReader) guard() ([]pattern.Condition, error) {
	var conditions []pattern.Condition
	for more := r.eatWord("if"); more; more = r.Eat(",") {
		c, err := r.condition()
		if err != nil {
			return nil, err
		}
		sides, err := r.holes([]word{c.left, c.right})
		if err != nil {
			return nil, err
		}
		if c.left.blank() || c.right.blank() {
			return nil, faultf(c.left.at, "_ is any value, so a condition cannot compare it; give the value a name")
		}
		if err := r.countConditions(1, c.left.at); err != nil {
			return nil, err
		}
		conditions = append(conditions, pattern.Condition{Left: sides[0], Right: sides[1], Equal: c.relation == Equal})
	}
	if len(conditions) > 0 && r.atWord("and") {
		return nil, r.Errorf("put a comma between conditions, as in if a = b, c != d")
	}
	return conditions, nil
}

func (r *patternReader) countConditions(n, at int) error {
	r.conditions += n
	if r.conditions > maxPatternSize {
		return faultf(at, "the pattern has over %d conditions", maxPatternSize)
	}
	return nil
}

// within reads "within 5s" if it comes next, and gives that time to a stage.
func (r *patternReader) within(st *pattern.Stage) error {
	r.More()
	at := r.Pos
	if !r.eatWord("within") {
		return nil
	}
	r.More()
	rest := r.Text[r.Pos:]
	if end := strings.IndexFunc(rest, func(c rune) bool { return c == ';' || unicode.IsSpace(c) }); end >= 0 {
		rest = rest[:end]
	}
	limit, err := time.ParseDuration(strings.ToLower(rest))
	switch {
	case err != nil || limit <= 0:
		return r.Errorf("within needs a time above 0 with its unit, such as 250ms, 5s or 1h30m")
	case len(r.stages) == 1:
		return faultf(at, "within counts from an earlier step that is not after not, and there is none")
	case st.Within > 0 && st.Within != limit:
		return faultf(at, "the steps after the last wanted one share one time, which is already %v; for another, write a second pattern", st.Within)
	}
	r.Pos += len(rest)
	st.Within = limit
	st.WithinAt = at
	return nil
}
