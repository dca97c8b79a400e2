package record

import "strings"

// hardSpace is in text that has been through a mail or a web page. Neither \s nor a space matches it.
const hardSpace = "\u00a0"

// A textParser reads the named groups of the first pattern that a line matches.
// A line that matches none is a record with no fields.
type textParser struct {
	lines    *lines
	patterns []Pattern
	doubts   *doubts
	fieldOf  [][]int // for each group of each pattern, or -1
	action   int     // the index of ActionField, or -1
}

func newTextParser(in *lines, o Options, d *doubts) *textParser {
	p := &textParser{lines: in, patterns: o.Patterns, doubts: d, action: indexOf(o.Fields, ActionField)}
	for _, pattern := range o.Patterns {
		var fields []int
		for _, name := range pattern.SubexpNames() {
			fields = append(fields, indexOf(o.Fields, name))
		}
		p.fieldOf = append(p.fieldOf, fields)
	}
	return p
}

func (p *textParser) next(r *Record) error {
	line, err := p.lines.next()
	if err != nil {
		return err
	}
	r.Line = line.Number
	text := strings.ReplaceAll(p.doubts.clean(line.Text, line.Number), hardSpace, " ")
	for i, pattern := range p.patterns {
		groups := pattern.FindStringSubmatch(text)
		if groups == nil {
			continue
		}
		for group, value := range groups {
			if field := p.fieldOf[i][group]; field >= 0 && value != "" {
				r.Values[field] = value
			}
		}
		if p.action >= 0 && pattern.Action != "" {
			r.Values[p.action] = pattern.Action
		}
		break
	}
	return nil
}

func (*textParser) names() []string { return nil }
