package openapi

import (
	"net/http"
	"slices"

	"github.com/barsat/barsat/learn/driver/openapi/internal/description"
)

// findSources notes how each sort's values come about: a reply makes them up, or the client chooses them.
func (c *catalogue) findSources(inputs []*input) {
	for _, in := range inputs {
		in.fields = c.fieldsOf(in.Operation)
		named := []*sort{c.resourceOf(in.Operation)}
		for _, f := range in.fields {
			if c.makes(in, f) {
				named = append(named, f.sort)
			}
		}
		for _, s := range named {
			if in.Method == http.MethodPost && namesItself(in.Operation, s) {
				s.chosen = true
			}
		}
	}
	for _, in := range inputs {
		for i, f := range in.fields {
			if c.makes(in, f) && !slices.Contains(f.sort.makers, in) {
				in.fields[i].binds = true
				f.sort.makers = append(f.sort.makers, in)
			}
		}
	}
	for _, in := range inputs {
		creates := in.Method == http.MethodPut || in.Method == http.MethodPost
		if own := c.resourceOf(in.Operation); creates && own != nil && own.makers == nil && splitPath(in.Path).endsInParameter() {
			own.chosen = true
		}
	}
}

// namesItself reports whether the body of a new resource gives its id. One that may be left out,
// and is called id or the like, is left to the service.
func namesItself(o *description.Operation, own *sort) bool {
	if o.Body == nil || splitPath(o.Path).endsInParameter() {
		return false
	}
	body := unwrap(o.Body.Schema())
	id := own.ownProperty(body)
	if id == "" || body.Property(id).Schema().ReadOnly {
		return false
	}
	_, identifier := splitIdentifier(id)
	return slices.Contains(body.Required, id) || !slices.Contains(generatedIdentifiers, identifier)
}

// unwrap returns what an envelope such as {"user": {…}} holds.
func unwrap(s *description.Schema) *description.Schema {
	if len(s.Properties) == 1 && s.Properties[0].Schema().Type == description.Object {
		return s.Properties[0].Schema()
	}
	return s
}

// makes reports whether a field holds a value that the operation makes up.
func (c *catalogue) makes(in *input, f field) bool {
	created := in.Reply.Status == "201"
	if f.inList || f.sort.chosen || in.Method != http.MethodPost && !created {
		return false
	}
	for _, p := range splitPath(in.Path).parameters {
		if c.byParameter[parameter{in.Operation, p.name}] == f.sort {
			return false
		}
	}
	if own := c.resourceOf(in.Operation); own != nil {
		return f.sort == own || f.linked && !showsSort(in.fields, own)
	}
	// POST /signup names no resource, but its reply does.
	return f.linked || created && f == in.fields[0]
}

func showsSort(fields []field, s *sort) bool {
	return slices.ContainsFunc(fields, func(f field) bool { return f.sort == s })
}
