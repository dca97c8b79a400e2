package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
)

// nowhere is the offset of a fault that belongs to the file as a whole.
const nowhere = source.WholeText

// faultf reports a fault at a byte offset of the file.
func faultf(at int, format string, args ...any) error {
	return source.Errorf(at, format, args...)
}

// faultf reports a fault somewhere in m.
func (m mention) faultf(format string, args ...any) error {
	return source.Foundf(m.at, m.text, format, args...)
}

// optionFaultf reports a fault that a field of [Options] can mend.
func optionFaultf(option string, at int, format string, args ...any) *source.Error {
	return &source.Error{Offset: at, Cause: fmt.Sprintf(format, args...), Option: option}
}

func (d *draft) warnf(at int, format string, args ...any) { d.warnings.Addf(at, format, args...) }

// addWarning keeps the two forms of the warnings in step.
func (f *File) addWarning(w nf.Warning) {
	f.Diagnostics = append(slices.Clip(f.Diagnostics), w)
	f.Warnings = append(slices.Clip(f.Warnings), w.String())
}

// addLocated adds warnings that know their line, but not their file.
func (d *draft) addLocated(warnings []*nf.SyntaxError) {
	for _, w := range warnings {
		w.File = d.options.Name
		d.file.addWarning(nf.Warning(*w))
	}
}

// warnOncef warns, unless the file has had a warning on this topic. So a slip that
// it repeats cannot crowd out the other warnings.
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
