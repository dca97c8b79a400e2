package openapi

import (
	"cmp"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/barsat/barsat/learn/driver/openapi/internal/description"
)

// An input is an operation as a driver has it.
type input struct {
	*description.Operation
	name    string
	target  string // the path and the query, with holes
	headers []header
	body    string
	fields  []field
	takes   []*sort
	item    *sort // that of the id which ends its path, if one does
}

type header struct{ name, value string }

// A request fills in one input.
type request struct {
	catalogue *catalogue
	in        *input
	resource  *sort // what its path names; may be nil
	budget    int   // how many more values its body may have
	err       error
}

// fill writes the request of an input, or says why it cannot be sent.
func (c *catalogue) fill(in *input) error {
	r := &request{catalogue: c, in: in, resource: c.resourceOf(in.Operation), budget: bodyBudget}
	r.fillPath()
	r.fillParameters()
	r.fillBody()
	r.dropLoneLabels()
	return r.err
}

// hole returns an argument of its own.
func (r *request) hole(s *sort) value {
	if !slices.Contains(r.in.takes, s) {
		r.in.takes = append(r.in.takes, s)
	}
	return value{{text: "{" + s.name + "}", isHole: true}}
}

// sharedHole returns the argument that all shared holes of a sort stand for.
func (r *request) sharedHole(s *sort) value {
	r.hole(s)
	return value{{text: labelled(s), isHole: true}}
}

func labelled(s *sort) string { return "{" + s.name + ".1}" }

// dropLoneLabels takes the label off a hole that nothing shares.
func (r *request) dropLoneLabels() {
	in := r.in
	for _, s := range in.takes {
		if strings.Count(in.target+in.body, labelled(s)) == 1 {
			in.target = strings.Replace(in.target, labelled(s), "{"+s.name+"}", 1)
			in.body = strings.Replace(in.body, labelled(s), "{"+s.name+"}", 1)
		}
	}
}

// texts returns the argument for all free texts of the request. A fixed text would meet a
// rule of uniqueness in the second query, and an argument for each would multiply the tests.
func (r *request) texts() value {
	owner := cmp.Or(r.resource, r.catalogue.noResource)
	if owner.texts == nil {
		owner.texts = r.catalogue.add(owner.name+"_text", nil)
		owner.texts.chosen = true
	}
	return r.sharedHole(owner.texts)
}

func (r *request) fillPath() {
	p := splitPath(r.in.Path)
	for i, literal := range p.literals {
		r.in.target += (&url.URL{Path: literal}).EscapedPath()
		if i == len(p.parameters) {
			break
		}
		declared := parameterOf(r.in.Operation, p.parameters[i].name)
		s := r.catalogue.byParameter[parameter{r.in.Operation, declared.Name}]
		var v value
		switch {
		case s == nil || !s.hasSource() && exampleOf(declared) != "":
			v = fixed(exampleOf(declared))
		case s == r.resource && i == len(p.parameters)-1: // the body may repeat it
			v = r.sharedHole(s)
			if p.endsInParameter() {
				r.in.item = s
			}
		default:
			v = r.hole(s)
		}
		r.in.target += v.escaped(url.PathEscape)
	}
}

func exampleOf(p description.Parameter) string { return cmp.Or(p.Example, p.Schema().Example) }

// ignoredHeaders are those that OpenAPI says are no parameters.
var ignoredHeaders = []string{"Accept", "Content-Type", "Authorization"}

func (r *request) fillParameters() {
	var query, cookies []string
	add := func(in description.Location, name string, v value) {
		pair := url.QueryEscape(name) + "=" + v.escaped(url.QueryEscape)
		switch in {
		case description.InQuery:
			query = append(query, pair)
		case description.InCookie:
			cookies = append(cookies, pair)
		case description.InHeader:
			r.in.headers = append(r.in.headers, header{name, v.escaped(inHeader)})
		}
	}
	for _, c := range r.in.Credentials {
		add(c.In, c.Name, append(fixed(c.Prefix), piece{secretHole(c), true}))
	}
	for _, p := range r.in.Parameters {
		if p.In == description.InPath || p.In == description.InHeader && r.hasHeader(p.Name) {
			continue
		}
		if v := r.parameter(p); v != nil {
			add(p.In, p.Name, v)
		}
	}
	if query != nil {
		r.in.target += "?" + strings.Join(query, "&")
	}
	if cookies != nil {
		r.in.headers = append(r.in.headers, header{"Cookie", strings.Join(cookies, "; ")})
	}
}

func (r *request) hasHeader(name string) bool {
	return slices.Contains(ignoredHeaders, http.CanonicalHeaderKey(name)) ||
		slices.ContainsFunc(r.in.headers, func(h header) bool { return strings.EqualFold(h.name, name) })
}

// parameter returns nil for a parameter that can be left out.
func (r *request) parameter(p description.Parameter) value {
	schema := p.Schema()
	if schema.Type == description.Array {
		schema = schema.Items.Schema()
	}
	if linked := r.catalogue.byParameter[parameter{r.in.Operation, p.Name}]; linked.hasSource() {
		return r.hole(linked)
	}
	if !p.Required {
		return nil
	}
	if !isScalar(schema) {
		r.fail(fmt.Errorf("its parameter %s is an object", p.Name))
	}
	s := r.catalogue.referredBy(p.Name, schema)
	if thing, _ := splitIdentifier(p.Name); thing == "" && r.resource != nil && slices.Contains(r.resource.attributes, noun(p.Name)) {
		s = r.resource // GET /projects?id=7
	}
	if s.hasSource() {
		return r.hole(s)
	}
	return fixed(cmp.Or(p.Example, sample(p.Name, schema)))
}

// inHeader drops what would end a header, or be read as a hole.
func inHeader(text string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' || r == '\x7f' || r == '{' || r == '}' {
			return -1
		}
		return r
	}, text)
}

// secretVariable returns the variable of the environment that holds a credential. Its prefix keeps
// a description from naming one that is set for another purpose.
func secretVariable(c description.Credential) string {
	scheme := strings.Trim(lettersOnly(strings.Join(words(c.Scheme), "_")), "_")
	return "BARSAT_" + strings.ToUpper(cmp.Or(scheme, "secret"))
}

func secretHole(c description.Credential) string { return "{env." + secretVariable(c) + "}" }

func (r *request) fail(err error) { r.err = cmp.Or(r.err, err) }
