package openapi

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/learn/driver/openapi/internal/description"
)

// bodyBudget is the most values in a body. More are required only by a schema that requires itself.
const bodyBudget = 500

func (r *request) fillBody() {
	body := r.in.Body
	sendsOne := r.in.BodyRequired || r.in.Method != http.MethodGet && r.in.Method != http.MethodDelete
	switch {
	case body == nil || !sendsOne:
		return
	case body.IsJSON():
		r.in.body = r.json("", body.Schema(), r.resource, true)
	case body.MediaType == description.Form:
		r.in.body = r.form(body.Schema())
	case r.in.BodyRequired || r.in.Method == http.MethodPost:
		r.fail(fmt.Errorf("its body is %s, and only JSON and forms are filled in", body.MediaType))
		return
	default:
		return
	}
	const plainJSON = "application/json"
	mediaType := strings.Replace(body.MediaType, "*/*", plainJSON, 1)
	if isObvious := mediaType == plainJSON && !isScalar(body.Schema()); !isObvious {
		r.in.headers = append(r.in.headers, header{"Content-Type", inHeader(mediaType)})
	}
}

func (r *request) form(object *description.Schema) string {
	var pairs []string
	for _, name := range r.propertiesToSend(object, r.resource, true) {
		schema := object.Property(name).Schema()
		if schema.Type == description.Array {
			schema = schema.Items.Schema()
		}
		if !isScalar(schema) {
			r.fail(fmt.Errorf("the field %s of its form is an object", name))
		}
		v := r.scalar(name, schema, ownerOfID(r.resource, object, name))
		pairs = append(pairs, url.QueryEscape(name)+"="+v.escaped(url.QueryEscape))
	}
	return strings.Join(pairs, "&")
}

// json writes the value of a property. For a scalar, owner is the sort whose id it is. For an
// object it is the resource that it stands for, and isTop says that this is the request's own.
func (r *request) json(name string, s *description.Schema, owner *sort, isTop bool) string {
	r.fail(s.Err)
	r.budget--
	if r.budget < 0 {
		r.fail(errors.New("its body requires values without end, or too many"))
		return ""
	}
	switch s.Type {
	case description.Object:
		return r.object(s, owner, isTop)
	case description.Array:
		if isScalar(s.Items.Schema()) {
			owner = nil
		}
		var items []string
		for n := orElse(s.MinItems, 1); float64(len(items)) < max(n, 1) && r.err == nil; {
			items = append(items, r.json(name, s.Items.Schema(), owner, isTop))
		}
		return "[" + strings.Join(items, ", ") + "]"
	}
	v := r.scalar(name, s, owner)
	if s.Type == description.String {
		return `"` + v.escaped(inJSON) + `"`
	}
	return v.escaped(inJSON)
}

func (r *request) object(s *description.Schema, owner *sort, isTop bool) string {
	var members []string
	for _, name := range r.propertiesToSend(s, owner, isTop) {
		property := s.Property(name).Schema()
		var text string
		switch {
		case isScalar(property):
			text = r.json(name, property, ownerOfID(owner, s, name), false)
		case unwrap(s) == property:
			text = r.json(name, property, owner, isTop)
		default:
			text = r.json(name, property, cmp.Or(r.catalogue.bySchema(property), r.catalogue.byNoun[noun(name)]), false)
		}
		members = append(members, `"`+inJSON(name)+`": `+text)
	}
	return "{" + strings.Join(members, ", ") + "}"
}

// ownerOfID returns owner if a property of an object is its id.
func ownerOfID(owner *sort, object *description.Schema, property string) *sort {
	if owner.ownProperty(object) != property {
		return nil
	}
	return owner
}

// propertiesToSend returns the required properties and the id, unless the service makes that.
// A body that requires nothing seldom means it, so it gets all its scalars.
func (r *request) propertiesToSend(object *description.Schema, owner *sort, isTop bool) []string {
	id := owner.ownProperty(object)
	isInPath := isTop && splitPath(r.in.Path).endsInParameter()
	sendsID := owner.hasSource() && !slices.Contains(owner.makers, r.in) && !isInPath
	var names []string
	seen := map[string]bool{}
	for _, p := range object.Properties {
		s := p.Schema()
		wanted := slices.Contains(object.Required, p.Name)
		switch {
		case p.Name == id:
			wanted = wanted || sendsID
		case isTop && object.Required == nil:
			wanted = isScalar(s) && !slices.Contains(generatedIdentifiers, noun(p.Name)) || unwrap(object) == s
		}
		if wanted && !s.ReadOnly && !seen[p.Name] {
			names = append(names, p.Name)
		}
		seen[p.Name] = true
	}
	for _, name := range object.Required {
		if !seen[name] {
			seen[name] = true
			names = append(names, name)
		}
	}
	return names
}

// scalar returns a hole for an id or a free text, and otherwise a value that the schema allows.
func (r *request) scalar(name string, s *description.Schema, idOf *sort) value {
	if idOf.hasSource() && idOf == r.resource {
		return r.sharedHole(idOf)
	}
	if referred := cmp.Or(idOf, r.catalogue.referredBy(name, s)); referred.hasSource() {
		return r.hole(referred)
	}
	before, after, isFree := textFrame(name, s)
	if !isFree {
		return fixed(sample(name, s))
	}
	return slices.Concat(fixed(before), r.texts(), fixed(after))
}

// inJSON escapes text for a JSON string, in which braces must not be read as a hole.
func inJSON(text string) string {
	quoted := lex.Quote(text)
	return strings.NewReplacer("{", `\u007b`, "}", `\u007d`).Replace(quoted[1 : len(quoted)-1])
}
