package description

import (
	"cmp"
	"slices"

	"go.yaml.in/yaml/v3"
)

// A Type is one of JSON Schema's.
type Type string

// The types. A schema that states none has the one that its other keys imply, or String.
const (
	Object  Type = "object"
	Array   Type = "array"
	String  Type = "string"
	Integer Type = "integer"
	Number  Type = "number"
	Boolean Type = "boolean"
)

// A Schema is the shape of a value, with allOf merged, and the first choice of oneOf and anyOf taken.
type Schema struct {
	Names      []string // those of the components that it is made of, its own first
	Type       Type
	Format     string
	Properties []Property
	Required   []string
	Items      Lazy
	ReadOnly   bool

	Fixed    bool   // it has const or enum
	Example  string // the first of those values, or else an example or the default
	Patterns bool   // a string must match a pattern

	Minimum, Maximum               *float64 // exclusive bounds are moved inwards by 1
	MultipleOf                     *float64
	MinLength, MaxLength, MinItems *float64

	Err error // why a part of it is unknown
}

// A Property is a key of an object.
type Property struct {
	Name string
	Lazy
}

// A Lazy is a schema that is read when it is needed, as schemas refer to each other in cycles.
type Lazy struct {
	node node
	read map[*yaml.Node]*Schema
}

// Exists reports whether there is a schema.
func (l Lazy) Exists() bool { return l.node.exists() }

// Schema returns the schema, which allows anything if there is none.
func (l Lazy) Schema() *Schema {
	if s, ok := l.read[l.node.raw]; ok {
		return s
	}
	s := &Schema{}
	s.merge(l, map[*yaml.Node]bool{})
	switch {
	case s.Type != "":
	case s.Properties != nil || s.Required != nil:
		s.Type = Object
	case s.Items.Exists():
		s.Type = Array
	default:
		s.Type = String
	}
	if l.Exists() {
		l.read[l.node.raw] = s
	}
	return s
}

func (l Lazy) at(n node) Lazy { return Lazy{n, l.read} }

// Property returns the schema of a key.
func (s *Schema) Property(name string) Lazy {
	for _, p := range s.Properties {
		if p.Name == name {
			return p.Lazy
		}
	}
	return Lazy{}
}

// merge adds what a schema says and s does not say yet.
func (s *Schema) merge(l Lazy, merged map[*yaml.Node]bool) {
	n := l.node
	if !n.exists() || merged[n.raw] {
		return
	}
	merged[n.raw] = true
	s.mergeScalar(n)
	s.Required = append(s.Required, n.get("required").texts()...)
	for name, value := range n.get("properties").entries() {
		s.Properties = append(s.Properties, Property{name, l.at(value)})
	}
	if !s.Items.Exists() {
		s.Items = l.at(n.get("items"))
	}
	if ref := n.get("$ref"); ref.text() != "" {
		target, name, err := ref.follow()
		s.Err = cmp.Or(s.Err, err)
		s.Names = append(s.Names, name)
		s.merge(l.at(target), merged)
	}
	for _, part := range n.get("allOf").items() {
		s.merge(l.at(part), merged)
	}
	for _, key := range []string{"oneOf", "anyOf"} {
		choices := slices.DeleteFunc(n.get(key).items(), func(choice node) bool { return choice.get("type").text() == "null" })
		if len(choices) > 0 {
			s.merge(l.at(choices[0]), merged)
		}
	}
}

func (s *Schema) mergeScalar(n node) {
	for _, name := range append(n.get("type").texts(), n.get("type").text()) {
		if name != "null" {
			s.Type = cmp.Or(s.Type, Type(name))
		}
	}
	s.Format = cmp.Or(s.Format, n.get("format").text())
	s.ReadOnly = s.ReadOnly || n.get("readOnly").isTrue()
	s.Patterns = s.Patterns || n.get("pattern").text() != ""
	if fixed := cmp.Or(n.get("const").text(), n.get("enum").first().text()); fixed != "" && !s.Fixed {
		s.Fixed = true
		s.Example = fixed
	}
	s.Example = cmp.Or(s.Example, exampleOf(n), n.get("default").text())
	s.Minimum = cmp.Or(s.Minimum, bound(n.get("minimum"), n.get("exclusiveMinimum"), 1))
	s.Maximum = cmp.Or(s.Maximum, bound(n.get("maximum"), n.get("exclusiveMaximum"), -1))
	s.MultipleOf = cmp.Or(s.MultipleOf, n.get("multipleOf").number())
	s.MinLength = cmp.Or(s.MinLength, n.get("minLength").number())
	s.MaxLength = cmp.Or(s.MaxLength, n.get("maxLength").number())
	s.MinItems = cmp.Or(s.MinItems, n.get("minItems").number())
}

// bound reads an exclusive bound as in 3.0, where it is a switch, and as in 3.1, where it is a number.
func bound(inclusive, exclusive node, inwards float64) *float64 {
	if limit := exclusive.number(); limit != nil {
		return new(*limit + inwards)
	}
	limit := inclusive.number()
	if limit != nil && exclusive.isTrue() {
		return new(*limit + inwards)
	}
	return limit
}

// exampleOf returns the first example of a schema or a parameter, if it is a scalar.
func exampleOf(n node) string {
	for _, named := range n.get("examples").entries() {
		return named.get("value").text()
	}
	return cmp.Or(n.get("example").text(), n.get("examples").first().text())
}
