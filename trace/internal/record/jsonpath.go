package record

import (
	"strconv"
	"strings"

	"github.com/barsat/barsat/internal/text/jsonwalk"
	"github.com/barsat/barsat/internal/text/lex"
)

// eachItem is the step of a path that stands for every index of an array.
const eachItem = "#"

// A path is a node in the tree of the wanted fields' names, cut at their dots.
type path struct {
	step     string
	field    int  // the one that ends here, or -1
	split    bool // its items are wanted
	inList   bool // it is below eachItem
	children []*path
	walker   jsonwalk.Walker // for the value here
	fields   int             // at the root, how many there are
}

func newPaths(fields []Field) *path {
	root := &path{field: -1, fields: len(fields)}
	for i, f := range fields {
		p := root
		for step := range strings.SplitSeq(f.Name, ".") {
			if p.child(step) == nil {
				p.children = append(p.children, &path{step: step, field: -1, inList: p.inList || step == eachItem})
			}
			p = p.child(step)
		}
		p.field, p.split = i, f.Split
	}
	return root
}

func (p *path) child(step string) *path {
	for _, c := range p.children {
		if c.step == step {
			return c
		}
	}
	return nil
}

// below returns the path that a key leads to, or nil. The key may have dots of its own.
func (p *path) below(key string) *path {
	if c := p.child(key); c != nil {
		return c
	}
	key = lex.Canonical(key)
	for more := true; more && p != nil; {
		var step string
		step, key, more = strings.Cut(key, ".")
		p = p.child(step)
	}
	return p
}

// pick finds the wanted fields in the object at the start of text, and returns its size.
func (p *path) pick(r *Record, text string) (int, error) {
	w := &p.walker
	w.Reset(text, 0)
	err := w.Object("an object", func(key jsonwalk.Value) error {
		value, err := w.Raw()
		if err == nil {
			p.below(key.Text).take(r, value.Text)
		}
		return err
	})
	return w.Consumed(), err
}

// take notes a value, which is valid JSON, and what is wanted within it.
func (p *path) take(r *Record, value string) {
	if p == nil {
		return
	}
	if p.field >= 0 {
		if p.inList {
			r.Values[p.field] = "" // each item has a value of its own
		}
		r.set(p.field, textOf(value))
		switch {
		case p.split && value[0] == '[':
			r.addItem(p.field, "")
			p.forItems(value, func(_ int, item string) { r.addItem(p.field, textOf(item)) })
		case p.split && p.inList:
			r.addItem(p.field, textOf(value))
		}
	}
	switch {
	case len(p.children) == 0:
	case value[0] == '{':
		_, _ = p.pick(r, value)
	case value[0] == '[':
		p.forItems(value, func(i int, item string) {
			p.child(strconv.Itoa(i)).take(r, item)
			p.child(eachItem).take(r, item)
		})
	}
}

func (p *path) forItems(array string, visit func(i int, item string)) {
	w := &p.walker
	w.Reset(array, 0)
	i := 0
	_ = w.Array("", func() error {
		item, err := w.Raw()
		visit(i, item.Text)
		i++
		return err
	})
}

// textOf keeps a number as it is spelled, so that long identifiers stay apart.
func textOf(value string) string {
	switch value[0] {
	case 'n':
		return ""
	case '"':
		content, _ := jsonwalk.Unquote(value)
		return content
	}
	return value
}

// jsonNames returns the paths in an object, up to any fault.
func jsonNames(object string) []string {
	const maxDepth = 4
	var names []string
	var list func(prefix string, depth int) error
	w := jsonwalk.New(object)
	list = func(prefix string, depth int) error {
		return w.Object("", func(key jsonwalk.Value) error {
			if w.Peek() == '{' && depth < maxDepth {
				return list(prefix+key.Text+".", depth+1)
			}
			if len(names) < surveyFields {
				names = append(names, prefix+key.Text)
			}
			return w.Skip()
		})
	}
	_ = list("", 0)
	return names
}
