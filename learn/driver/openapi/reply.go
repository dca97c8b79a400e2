package openapi

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/barsat/barsat/learn/driver/openapi/internal/description"
)

// A field is where a reply holds an id.
type field struct {
	path   string // as a driver's fields spell it
	sort   *sort
	inList bool
	linked bool // a link says so
	binds  bool // the reply makes the value up
}

const (
	// replyDepth reaches data.items.#.project.id: an envelope, a list, and a resource that refers to another.
	replyDepth = 5
	// replyBudget is the most properties that are looked at in one reply, nearest the top first.
	// Schemas that refer to each other have millions within that depth.
	replyBudget = 2000
)

// A part is an object or a list in a reply.
type part struct {
	path   []string
	name   string // of the property that holds it
	schema *description.Schema
	owner  *sort // the resource that it stands for, if its path or its name says so
	inList bool
}

// fieldsOf returns the paths of all ids in an operation's reply.
func (c *catalogue) fieldsOf(o *description.Operation) []field {
	var fields []field
	for _, link := range o.Reply.Links {
		if at, ok := linkedPath(link); ok {
			fields = append(fields, field{path: at, sort: c.byParameter[linked(link)], linked: true})
		}
	}
	if o.Reply.Body.IsJSON() {
		fields = append(fields, c.bodyFields(o.Reply.Body.Schema(), c.resourceOf(o))...)
	}
	own := c.resourceOf(o)
	showsOwn := slices.ContainsFunc(fields, func(f field) bool { return f.sort == own && !f.inList })
	if o.Reply.HasLocation && own != nil && !showsOwn {
		fields = append(fields, field{path: locationID, sort: own})
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(fields, func(f field) bool {
		again := seen[f.path]
		seen[f.path] = true
		return again
	})
}

// linkedPath returns the path in the reply that a link's runtime expression names, if it names one.
func linkedPath(link description.Link) (string, bool) {
	if name, ok := strings.CutPrefix(link.Expression, "$response.header."); ok {
		return name + ":", true
	}
	pointer, ok := strings.CutPrefix(link.Expression, "$response.body#")
	keys := description.PointerKeys(pointer)
	for i, key := range keys {
		keys[i] = gjson.Escape(key)
	}
	return strings.Join(keys, "."), ok && keys != nil
}

// locationID is the path of the last segment of the header Location.
const locationID = "Location: /{}"

func (c *catalogue) bodyFields(body *description.Schema, resource *sort) (fields []field) {
	queue := []part{{schema: body, owner: resource}}
	for i := 0; i < len(queue) && i < replyBudget; i++ {
		p := queue[i]
		switch {
		case isScalar(p.schema):
			if p.owner != nil && !p.schema.Fixed && (p.name != "" || isNumberOrUUID(p.schema)) {
				fields = append(fields, field{path: cmp.Or(strings.Join(p.path, "."), "@this"), sort: p.owner, inList: p.inList})
			}
		case len(p.path) == replyDepth:
		case p.schema.Type == description.Array:
			queue = append(queue, c.item(p))
		default:
			queue = append(queue, c.properties(p, replyBudget-len(queue))...)
		}
	}
	return fields
}

func (c *catalogue) item(list part) part {
	item := part{append(slices.Clip(list.path), "#"), list.name, list.schema.Items.Schema(), list.owner, true}
	if isScalar(item.schema) && item.name != "" {
		item.owner = c.referredBy(item.name, item.schema)
	}
	return item
}

// properties returns at most n parts of an object.
func (c *catalogue) properties(object part, n int) (parts []part) {
	owner := cmp.Or(c.bySchema(object.schema), object.owner)
	id := owner.ownProperty(object.schema)
	for _, property := range object.schema.Properties[:max(0, min(n, len(object.schema.Properties)))] {
		p := part{path: append(slices.Clip(object.path), gjson.Escape(property.Name)), name: property.Name, schema: property.Schema(), inList: object.inList}
		switch {
		case property.Name == id:
			p.owner = owner
		case isScalar(p.schema):
			p.owner = c.referredBy(p.name, p.schema)
		case c.byNoun[noun(p.name)] != nil:
			p.owner = c.byNoun[noun(p.name)]
		case id == "" && !object.inList: // an envelope, such as {"data": …}
			p.owner = owner
		}
		parts = append(parts, p)
	}
	return parts
}
