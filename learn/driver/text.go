package driver

import (
	"errors"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"

	"github.com/barsat/barsat/learn/driver/internal/document"
	"github.com/barsat/barsat/learn/driver/internal/reply"
	"github.com/barsat/barsat/learn/driver/internal/template"
)

// A text is a template, and where the value of each hole comes from.
type text struct {
	at        *document.Value
	written   template.Text
	template  template.Template
	origins   []origin
	showValue func(string) string // as the rest is written: as it is, or in hex
}

// An origin is an argument of the input, or else a value that is fixed for the job.
type origin struct {
	argument int
	fixed    string // never "" for a hole of the job or a secret
}

func (t *text) value(hole int, values []string) string {
	from := t.origins[hole]
	if from.fixed != "" {
		return from.fixed
	}
	return values[from.argument]
}

// fill returns what is sent for an input's values.
func (t *text) fill(values []string) (string, error) {
	return t.template.Fill(func(hole int) string { return t.value(hole, values) })
}

// show returns the text for a person to read, with no secret. Values are as they are, unless
// a shell would then read one as code: people paste commands.
func (t *text) show(values []string) string {
	if t.template.NeedsQuotes(values) {
		if command, err := t.fill(values); err == nil {
			return command
		}
	}
	return t.written.Join(func(hole int) string {
		if h := t.written.Holes[hole]; isSecret(h) {
			return h.String()
		}
		return t.showValue(t.value(hole, values))
	})
}

// arguments numbers the holes of an input. Each is an argument, except that those
// with one name and one label are the same.
type arguments struct{ holes []template.Hole }

func (a *arguments) number(h template.Hole) int {
	if i := slices.Index(a.holes, h); i >= 0 && h.Label != "" {
		return i
	}
	a.holes = append(a.holes, h)
	return len(a.holes) - 1
}

// refuseHoles reports whether a text that can take no argument has one.
func (r *specReader) refuseHoles(v *document.Value, what string, args arguments) bool {
	for _, hole := range args.holes {
		r.fail(v.PartErrorf(hole.String(), "%s takes no value; if %v is meant as text, put a space inside its braces", what, hole))
	}
	return len(args.holes) > 0
}

func splitAll(written string) template.Text {
	return template.Split(written, func(string, template.Hole) bool { return true })
}

// isFixed reports whether a hole is filled once for each job, and takes no argument.
func isFixed(_ string, h template.Hole) bool { return h.Name == jobName || isSecret(h) }

// isNoVariable leaves ${name} to the shell.
func isNoVariable(before string, _ template.Hole) bool { return !strings.HasSuffix(before, "$") }

// command reads a command that is no input, or returns nil for a key left out. Only
// the fixed holes are holes in it.
func (r *specReader) command(v *document.Value) *text {
	if v == nil {
		return nil
	}
	isHole := func(before string, h template.Hole) bool { return isFixed(before, h) && isNoVariable(before, h) }
	return r.shellText(v, template.Split(r.string(v), isHole), &arguments{})
}

func (r *specReader) shellText(v *document.Value, written template.Text, args *arguments) *text {
	if strings.TrimSpace(written.With("value")) == "" {
		r.fail(v.Errorf("the command of %s is empty; write one, or delete the key", v.Key))
	}
	t, err := template.Shell(written)
	if err != nil {
		r.fail(v.Errorf("%v", err))
	}
	command := r.bind(v, written, t, args)
	r.commands = append(r.commands, command)
	return command
}

func (r *specReader) bind(v *document.Value, written template.Text, t template.Template, args *arguments) *text {
	bound := &text{at: v, written: written, template: t, showValue: asItIs}
	for i, hole := range written.Holes {
		if hole.Name == reply.AnyText {
			r.fail(v.PartErrorf(hole.String(), "%v is any text, which only an output can have; name a sort, as in {key}", hole))
		}
		if isSecret(hole) {
			t.FromEnvironment(i, hole.Label)
		}
		if isFixed("", hole) {
			bound.origins = append(bound.origins, origin{fixed: r.fixedValue(v, hole)})
		} else {
			bound.origins = append(bound.origins, origin{argument: args.number(hole)})
		}
		// The template's own error would show the value.
		if isSecret(hole) && !r.job.isSample && !t.Takes(i, bound.origins[i].fixed) {
			r.fail(v.PartErrorf(hole.String(), "%s holds a character that cannot go there, such as a control character; set it to another value", hole.Label))
		}
	}
	return bound
}

// decoded returns the bytes that a text stands for on the wire.
func (r *specReader) decoded(v *document.Value, written template.Text) template.Text {
	if !r.rules.Binary {
		return written
	}
	decoded, err := template.FromHex(written)
	if fault, ok := errors.AsType[*template.HexError](err); ok {
		r.fail(v.PartErrorf(fault.Word, "%.40q is not bytes in hex; write two digits for each byte, as in 01 ff", fault.Word))
	}
	return decoded
}

func (r *specReader) fixedValue(v *document.Value, h template.Hole) string {
	if isSecret(h) {
		return r.secret(v, h)
	}
	value, ok := r.job.value(h)
	if !ok {
		r.fail(v.PartErrorf(h.String(), "unknown hole %v; %s", h, document.Suggest(h.String(), []string{numberHole, portHole, dirHole})))
	}
	r.uses[h.String()] = true
	return value
}

// fixedInReply returns a fixed hole as it stands in a concealed reply.
func (r *specReader) fixedInReply(v *document.Value, h template.Hole) string {
	value := r.fixedValue(v, h)
	if h.Label == "" {
		return value
	}
	return h.String()
}

func asItIs(value string) string { return value }

// withJob reads a text, and fills the fixed holes in it.
func (r *specReader) withJob(v *document.Value, escape func(string) string) string {
	t := template.Split(r.string(v), isFixed)
	return t.Join(func(hole int) string { return escape(r.fixedValue(v, t.Holes[hole])) })
}

// forAllJobs reads a text that the model shows, and so cannot differ between jobs.
func (r *specReader) forAllJobs(v *document.Value) string {
	written := r.string(v)
	if holes := template.Split(written, isFixed).Holes; len(holes) > 0 {
		r.fail(v.PartErrorf(holes[0].String(), "%s is the same for all jobs, and the model shows it; put %v beside the holes of the inputs", v.Key, holes[0]))
	}
	return written
}

// inReplies reads a regular expression for the parts of a reply, whose lines ^ and $ match.
func (r *specReader) inReplies(v *document.Value) *regexp.Regexp {
	t := template.Split(r.string(v), isFixed)
	return r.compile(v, multiline+t.Join(func(hole int) string { return regexp.QuoteMeta(r.fixedInReply(v, t.Holes[hole])) }))
}

const multiline = "(?m)"

// compile returns a regular expression even after a mistake.
func (r *specReader) compile(v *document.Value, expression string) *regexp.Regexp {
	compiled, err := regexp.Compile(expression)
	if err == nil {
		return compiled
	}
	fault, _ := errors.AsType[*syntax.Error](err) // Compile gives no other
	part := strings.TrimPrefix(fault.Expr, multiline)
	fix := `put \ before a character that stands for itself`
	if fault.Code == syntax.ErrInvalidPerlOp || fault.Code == syntax.ErrInvalidNamedCapture || fault.Code == syntax.ErrInvalidEscape {
		fix = "use the syntax of RE2, which has no lookaround and no backreferences"
	}
	r.fail(v.PartErrorf(part, "bad regular expression in %s: %s at `%.60s`; %s", v.Key, fault.Code, part, fix))
	return regexp.MustCompile("mistake")
}
