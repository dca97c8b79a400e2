package closure

import "github.com/barsat/barsat/nf"

// None stands for no name, register or shape.
const None = -1

// A Letter is a label in numbers.
type Letter struct {
	Shape int32 // all of the label but a tracked name; only equal shapes can match
	Name  int32 // the tracked name, or None
	Bar   bool
}

// A Vocabulary numbers labels for the machines that are compared. A name that
// it does not track can never be renamed or shadowed, so it costs no register.
type Vocabulary struct {
	names  []string
	number map[string]int32
	shapes map[shape]int32
}

type shape struct {
	label   nf.Label
	tracked bool
}

// NewVocabulary returns a vocabulary that tracks no name, in which labels are literal.
func NewVocabulary() *Vocabulary {
	return &Vocabulary{number: map[string]int32{}, shapes: map[shape]int32{}}
}

// Track adds a name. All names must be added before a machine is compiled.
func (v *Vocabulary) Track(name string) {
	if _, ok := v.number[name]; !ok {
		v.number[name] = int32(len(v.names))
		v.names = append(v.names, name)
	}
}

// TrackBound adds the names that have a bar letter among the labels.
func (v *Vocabulary) TrackBound(labels []nf.Label) {
	for _, l := range labels {
		if l.Bar {
			v.Track(l.Name)
		}
	}
}

// Names returns the tracked names, by number.
func (v *Vocabulary) Names() []string { return v.names }

// Number returns the number of a tracked name, or None.
func (v *Vocabulary) Number(name string) int32 {
	if n, ok := v.number[name]; ok {
		return n
	}
	return None
}

// Shape returns the shape that a label has if its name is tracked, or else if it
// is not. It is None if no compiled machine has that shape.
func (v *Vocabulary) Shape(l nf.Label, tracked bool) int32 {
	if s, ok := v.shapes[shapeOf(l, tracked)]; ok {
		return s
	}
	return None
}

func shapeOf(l nf.Label, tracked bool) shape {
	if tracked {
		l.Name = ""
	}
	return shape{l, tracked}
}

func (v *Vocabulary) letter(l nf.Label) Letter {
	name := v.Number(l.Name)
	s := v.Shape(l, name != None)
	if s == None {
		s = int32(len(v.shapes))
		v.shapes[shapeOf(l, name != None)] = s
	}
	return Letter{s, name, l.Bar}
}
