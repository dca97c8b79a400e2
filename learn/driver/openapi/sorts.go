package openapi

import (
	"cmp"
	"net/http"
	"slices"
	"strings"

	"github.com/barsat/barsat/learn/driver/openapi/internal/description"
)

// A sort is a kind of value: the ids of one resource, or the texts in its bodies.
type sort struct {
	name   string
	schema *description.Schema // of a parameter that takes it; nil for texts
	// attributes are the nouns of the properties in which the resource may have its own id, the likeliest first.
	attributes []string
	texts      *sort // the resource's texts, once an input needs them

	makers []*input // those whose reply makes a value up
	chosen bool     // the client names a new resource, so barsat's own values will do
	taken  bool     // some input sends it
	max    int
}

// hasSource reports whether a query can come by a value that the service knows.
func (s *sort) hasSource() bool { return s != nil && (s.chosen || s.makers != nil) }

// ownProperty returns the property in which an object has its id, or "".
func (s *sort) ownProperty(object *description.Schema) string {
	if s == nil {
		return ""
	}
	for _, attribute := range s.attributes {
		for _, p := range object.Properties {
			if noun(p.Name) == attribute && isScalar(p.Schema()) {
				return p.Name
			}
		}
	}
	return ""
}

func isScalar(s *description.Schema) bool {
	return s.Type != description.Object && s.Type != description.Array
}

// A catalogue has the sorts of a description, by all that names them.
type catalogue struct {
	sorts        []*sort
	names        namer
	noResource   *sort            // owns the texts of requests whose path names no resource
	byNoun       map[string]*sort // of a collection, a parameter or a schema
	byCollection map[string]*sort // by the path before an id, without the names of parameters
	byParameter  map[parameter]*sort
}

type parameter struct {
	operation *description.Operation
	name      string
}

func newCatalogue(operations []*description.Operation) *catalogue {
	c := &catalogue{names: namer{}, byNoun: map[string]*sort{}, byCollection: map[string]*sort{}, byParameter: map[parameter]*sort{}}
	c.noResource = &sort{name: "any"}
	for _, o := range operations {
		c.addPathParameters(o)
	}
	for _, o := range operations {
		c.addCollection(o)
		c.addLinkedParameters(o)
	}
	for _, o := range operations {
		c.addSchemaName(o)
	}
	return c
}

func (c *catalogue) add(noun string, schema *description.Schema) *sort {
	s := &sort{name: c.names.uniqueSort(sortName(noun)), schema: schema}
	c.sorts = append(c.sorts, s)
	return s
}

func (c *catalogue) alias(noun string, s *sort) {
	if noun != "" && c.byNoun[noun] == nil {
		c.byNoun[noun] = s
	}
}

// addPathParameters gives a sort to each id in a path. /projects/{id} and /archive/{projectId}
// agree by a noun, and /todos/{id} and /todos/{itemId} by their collection.
func (c *catalogue) addPathParameters(o *description.Operation) {
	for _, p := range splitPath(o.Path).parameters {
		schema := parameterOf(o, p.name).Schema()
		if schema.Fixed {
			continue
		}
		thing, identifier := splitIdentifier(p.name)
		name := cmp.Or(thing, p.collection, identifier)
		// In /users/{login} the collection names the sort. But once that is known, /repos/{login} lists a user's.
		borrowed := identifier == "" && c.byNoun[thing] != nil
		if identifier == "" && !borrowed {
			name = cmp.Or(p.collection, thing)
		}
		s := cmp.Or(c.byCollection[p.prefix], c.byNoun[name])
		if s == nil {
			s = c.add(name, schema)
		}
		c.byCollection[p.prefix] = s
		c.byParameter[parameter{o, p.name}] = s
		c.alias(name, s)
		c.alias(thing, s)
		if !borrowed {
			c.alias(p.collection, s)
		}
		s.addAttributes(noun(p.name), identifier, name+"_"+identifier)
		switch {
		case identifier == "id":
			s.addAttributes(generatedIdentifiers...)
		case identifier == "" && thing == name: // /projects/{project} does not say which
			s.addAttributes(identifiers...)
		}
	}
}

func (s *sort) addAttributes(nouns ...string) {
	for _, noun := range nouns {
		if !slices.Contains(s.attributes, noun) {
			s.attributes = append(s.attributes, noun)
		}
	}
}

// addCollection adds the sort of a resource that is made with an id which no path takes, as a body may.
func (c *catalogue) addCollection(o *description.Operation) {
	collection := splitPath(o.Path).collection
	if o.Method != http.MethodPost || collection == "" || c.resourceOf(o) != nil || !o.Reply.Body.IsJSON() {
		return
	}
	probe := sort{attributes: append([]string{collection + "_id"}, generatedIdentifiers...)}
	reply := o.Reply.Body.Schema()
	if id := probe.ownProperty(reply); id != "" && c.bySchema(reply) == nil {
		s := c.add(collection, reply.Property(id).Schema())
		s.attributes = probe.attributes
		c.alias(collection, s)
	}
}

// addLinkedParameters adds the sorts of parameters outside the path, which only a link tells from other text.
func (c *catalogue) addLinkedParameters(o *description.Operation) {
	for _, link := range o.Reply.Links {
		key := linked(link)
		if _, ok := linkedPath(link); !ok || c.byParameter[key] != nil {
			continue
		}
		thing, identifier := splitIdentifier(key.name)
		name := cmp.Or(thing, identifier)
		if c.byNoun[name] == nil {
			c.alias(name, c.add(name, parameterOf(key.operation, key.name).Schema()))
		}
		c.byParameter[key] = c.byNoun[name]
	}
}

// linked returns the parameter that a link fills. Its name may start with its location, as path.id does.
func linked(link description.Link) parameter {
	for _, p := range link.Target.Parameters {
		if link.Parameter == string(p.In)+"."+p.Name {
			return parameter{link.Target, p.Name}
		}
	}
	return parameter{link.Target, link.Parameter}
}

// addSchemaName notes that what GET /todos/{id} returns is a todo, wherever else it occurs.
func (c *catalogue) addSchemaName(o *description.Operation) {
	s := c.resourceOf(o)
	if o.Method != http.MethodGet || !splitPath(o.Path).endsInParameter() || !o.Reply.Body.IsJSON() {
		return
	}
	if reply := o.Reply.Body.Schema(); len(reply.Names) > 0 && s.ownProperty(reply) != "" {
		c.alias(noun(reply.Names[0]), s)
	}
}

// resourceOf returns the sort of what the end of an operation's path names, or nil.
func (c *catalogue) resourceOf(o *description.Operation) *sort {
	p := splitPath(o.Path)
	if p.endsInParameter() {
		return c.byParameter[parameter{o, p.parameters[len(p.parameters)-1].name}]
	}
	return cmp.Or(c.byCollection[p.shape+"/"], c.byNoun[p.collection])
}

func (c *catalogue) bySchema(s *description.Schema) *sort {
	for _, name := range s.Names {
		if found := c.byNoun[noun(name)]; found != nil {
			return found
		}
	}
	return nil
}

// referredBy returns the sort that a scalar's name refers to, such as project for project_id, or nil.
func (c *catalogue) referredBy(name string, scalar *description.Schema) *sort {
	thing, identifier := splitIdentifier(name)
	s := c.byNoun[thing]
	for s == nil && identifier != "" && strings.Contains(thing, "_") { // from_account_id
		_, thing, _ = strings.Cut(thing, "_")
		s = c.byNoun[thing]
	}
	switch {
	case s == nil || scalar.Fixed:
		return nil
	case slices.Contains(s.attributes, cmp.Or(identifier, thing)):
		return s
	case identifier == "" && isNumberOrUUID(scalar) && scalar.Type == s.schema.Type: // "project": 7
		return s
	}
	return nil
}

func isNumberOrUUID(s *description.Schema) bool {
	return s.Type == description.Integer || s.Format == "uuid"
}

func parameterOf(o *description.Operation, name string) description.Parameter {
	for _, p := range o.Parameters {
		if p.Name == name {
			return p
		}
	}
	return description.Parameter{Name: name, In: description.InPath}
}
