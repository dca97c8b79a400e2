package format

import (
	"errors"
	"strings"

	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
)

// maxInputs bounds the memory of a file that is all inputs.
const maxInputs = 1_000_000

func (d *draft) addInput(x mention) error {
	d.inputs = append(d.inputs, x)
	if len(d.inputs) > maxInputs {
		return &nf.LimitError{Resource: "inputs", Max: maxInputs, Detail: "give them on standard input"}
	}
	return nil
}

func (d *draft) parseInputs() error {
	for _, m := range d.inputs {
		x, err := d.options.Notation.Parse(d.kind, strings.Clone(m.text))
		if e, ok := errors.AsType[*nf.SyntaxError](err); ok {
			return d.faultWithin(m, source.Error{Offset: source.Offset(m.text, e.Column), Cause: e.Cause, Option: string(e.Option)})
		}
		if err != nil {
			return err
		}
		d.checkInput(m)
		d.file.Inputs = append(d.file.Inputs, x)
		if err := d.poll(); err != nil {
			return err
		}
	}
	return nil
}

// checkInput warns of a look-alike in the bare names of an input.
func (d *draft) checkInput(m mention) {
	if _, found := source.FindLookAlike(m.text); found && !strings.Contains(m.text, `"`) {
		for name := range strings.FieldsSeq(source.TrimBOM(m.text)) {
			d.checkName(mention{name, m.at})
		}
	}
}

// faultWithin reports a fault at an offset of m. Where escapes make m differ from
// the file, it points to the start of m.
func (d *draft) faultWithin(m mention, fault source.Error) error {
	if !strings.HasPrefix(d.text[m.at:], m.text[:fault.Offset]) {
		fault.Offset = 0
	}
	fault.Offset += m.at
	return &fault
}
