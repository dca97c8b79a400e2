package format

import (
	"fmt"
	"strings"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
)

// nowhere is the offset of a fault that belongs to the file as a whole.
const nowhere = -1

// maxWarnings is how many warnings a file gets, however many it earns.
const maxWarnings = 10

// faultf reports a fault at a byte offset of the file.
func faultf(at int, format string, args ...any) error {
	return source.Errorf(at, format, args...)
}

// optionFaultf reports a fault that a field of [Options] can mend.
func optionFaultf(option string, at int, format string, args ...any) *source.Error {
	return &source.Error{Offset: at, Cause: fmt.Sprintf(format, args...), Option: option}
}

// optionHint ends a message that is no error with the field of [Options] that helps.
func optionHint(option nf.Option) string { return (&nf.OptionError{Option: option}).Error() }

// locate gives a fault its file, line and column.
func (d *draft) locate(fault *source.Error) *nf.SyntaxError {
	e := &nf.SyntaxError{File: d.options.Name, Cause: fault.Cause, Option: nf.Option(fault.Option)}
	if fault.Offset != nowhere {
		e.Line, e.Column = source.Position(d.text, fault.Offset)
	}
	return e
}

func (d *draft) warn(doubt *source.Error) {
	if len(d.file.Warnings) < maxWarnings {
		d.file.Warnings = append(d.file.Warnings, d.locate(doubt).Error())
	}
}

func (d *draft) warnf(at int, format string, args ...any) {
	d.warn(&source.Error{Offset: at, Cause: fmt.Sprintf(format, args...)})
}

// warnOncef warns, unless the file has had a warning on this topic. So one habit of
// a file cannot crowd out the other warnings.
func (d *draft) warnOncef(topic string, at int, format string, args ...any) {
	if !d.warned[topic] {
		d.warned[topic] = true
		d.warnf(at, format, args...)
	}
}

// checkName warns of a look-alike in a name, as the file spells it. A name in
// double quotes is meant as it stands.
func (d *draft) checkName(m mention) {
	if !d.ascii {
		d.warnOfLookAlike(m)
	}
}

func (d *draft) warnOfLookAlike(m mention) {
	l, found := source.FindLookAlike(m.text)
	if found && !strings.HasPrefix(strings.TrimPrefix(m.text, "|"), `"`) {
		d.warnOncef(l.Meant, m.at, "%s is read as it stands, but %v", lex.Excerpt(m.text), l)
	}
}

// checkLetter is checkName for a letter, which may also be a look-alike of ε.
func (d *draft) checkLetter(m mention) {
	if !d.ascii && looksLikeEpsilon(m.text) {
		d.warnOncef(lex.Epsilon, m.at, "%s (%U) is read as a letter; it only looks like ε, the empty word", m.text, []rune(m.text)[0])
	} else {
		d.checkName(m)
	}
}

// lookAlikeIn returns a clause to end a message with, if text has a look-alike.
func lookAlikeIn(text string) string {
	if l, found := source.FindLookAlike(text); found {
		return "; " + l.String()
	}
	return ""
}
