package description

import (
	"cmp"
	"io"
	"mime"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/barsat/barsat/nf"
)

// A Description is an OpenAPI file, with the files that it refers to.
type Description struct {
	Title, Version string
	Server         string // the first server's URL, with the defaults of its variables
	Operations     []*Operation
}

// An Operation is a method on a path.
type Operation struct {
	ID, Method, Path, Summary string
	Tags                      []string
	Parameters                []Parameter
	Body                      *Content // nil if it takes none
	BodyRequired              bool
	Reply                     Reply // that of its first status of success
	Credentials               []Credential
	Err                       error // why it cannot be read

	node node
}

// A Location is where in a request a parameter goes.
type Location string

// The locations.
const (
	InPath   Location = "path"
	InQuery  Location = "query"
	InHeader Location = "header"
	InCookie Location = "cookie"
)

// A Parameter is a value in a request, outside its body.
type Parameter struct {
	Name     string
	In       Location
	Required bool
	Example  string
	Lazy
}

// Content is a body: as JSON where there is a choice, or else as a form.
type Content struct {
	MediaType string
	Lazy
}

// Form is the media type of a form.
const Form = "application/x-www-form-urlencoded"

// IsJSON reports whether the body is JSON. Frameworks write */* for a reply that they send so.
func (c *Content) IsJSON() bool {
	if c == nil {
		return false
	}
	name, _, _ := mime.ParseMediaType(c.MediaType)
	return name == "application/json" || name == "*/*" || strings.HasSuffix(name, "+json")
}

// A Reply is a response of an operation.
type Reply struct {
	Status      string
	Body        *Content
	HasLocation bool // it has the header Location
	Links       []Link
}

// A Link says that a part of a reply is a parameter of another operation.
type Link struct {
	Target     *Operation
	Parameter  string
	Expression string // such as $response.body#/id

	targetID   string
	targetNode *yaml.Node
}

// A Credential is a security scheme that an operation needs.
type Credential struct {
	Scheme string // its name in the description
	In     Location
	Name   string // of the header, parameter or cookie
	Prefix string // what comes before the secret, such as "Bearer "
}

var methods = []string{"get", "put", "post", "delete", "options", "head", "patch", "trace", "query"}

// Read reads a description in JSON or YAML. References to files are relative to path.
func Read(in io.Reader, path string) (*Description, error) {
	all := &files{byPath: map[string]loaded{}}
	f, err := all.read(in, path)
	if err != nil {
		return nil, err
	}
	all.byPath[path] = loaded{file: f}
	root := f.root
	version := root.get("openapi")
	switch {
	case root.get("swagger").exists():
		return nil, root.get("swagger").errorf("this is Swagger 2; convert it to OpenAPI 3 first, as swagger2openapi does")
	case !version.exists():
		return nil, &nf.SyntaxError{File: path, Line: 1, Column: 1, Cause: `this is no OpenAPI description, which has the key "openapi"`}
	case !strings.HasPrefix(version.text(), "3"):
		return nil, version.errorf("the version is %q, and only OpenAPI 3 is read", version.text())
	}
	r := reader{root: root, schemas: Lazy{read: map[*yaml.Node]*Schema{}}}
	info := root.get("info")
	d := &Description{Title: info.get("title").text(), Version: info.get("version").text(), Server: serverOf(root)}
	for path, item := range root.get("paths").entries() {
		if strings.HasPrefix(path, "/") { // any other key is an extension
			d.Operations = append(d.Operations, r.operations(path, item)...)
		}
	}
	connectLinks(d.Operations)
	return d, nil
}

func serverOf(root node) string {
	server := root.get("servers").first()
	url := server.get("url").text()
	for name, variable := range server.get("variables").entries() {
		url = strings.ReplaceAll(url, "{"+name+"}", variable.get("default").text())
	}
	return url
}

type reader struct {
	root    node
	schemas Lazy
}

func (r reader) operations(path string, item node) (all []*Operation) {
	item, err := item.resolve()
	if err != nil {
		return []*Operation{{Path: path, Err: err}}
	}
	for method, n := range item.entries() {
		if !slices.Contains(methods, strings.ToLower(method)) {
			continue
		}
		o := &Operation{
			ID: n.get("operationId").text(), Method: strings.ToUpper(method), Path: path,
			Summary: n.get("summary").text(), Tags: n.get("tags").texts(), node: n,
		}
		r.readParameters(o, slices.Concat(n.get("parameters").items(), item.get("parameters").items()))
		body := o.resolve(n.get("requestBody"))
		o.Body = r.content(body)
		o.BodyRequired = body.get("required").isTrue()
		r.readReply(o)
		r.readCredentials(o)
		all = append(all, o)
	}
	return all
}

// resolve follows references, and keeps the first failure.
func (o *Operation) resolve(n node) node {
	n, err := n.resolve()
	o.Err = cmp.Or(o.Err, err)
	return n
}

// readParameters keeps the first of those with one name and location.
func (r reader) readParameters(o *Operation, nodes []node) {
	seen := map[[2]string]bool{}
	for _, n := range nodes {
		n = o.resolve(n)
		p := Parameter{
			Name: n.get("name").text(), In: Location(n.get("in").text()), Required: n.get("required").isTrue(),
			Example: exampleOf(n), Lazy: r.schemas.at(n.get("schema")),
		}
		if key := [2]string{p.Name, string(p.In)}; !seen[key] {
			seen[key] = true
			o.Parameters = append(o.Parameters, p)
		}
	}
}

func (r reader) content(body node) (best *Content) {
	for mediaType, n := range body.get("content").entries() {
		c := &Content{mediaType, r.schemas.at(n.get("schema"))}
		if c.IsJSON() {
			return c
		}
		if best == nil || mediaType == Form {
			best = c
		}
	}
	return best
}

func (r reader) readReply(o *Operation) {
	responses := o.node.get("responses")
	status := "default"
	for code := range responses.entries() {
		if strings.HasPrefix(code, "2") {
			status = code
			break
		}
	}
	n := o.resolve(responses.get(status))
	o.Reply = Reply{Status: status, Body: r.content(n)}
	for header := range n.get("headers").entries() {
		o.Reply.HasLocation = o.Reply.HasLocation || strings.EqualFold(header, "Location")
	}
	for _, link := range n.get("links").entries() {
		link, _ = link.resolve() // without a link, names and schemas still say much
		var target node
		if ref := link.get("operationRef"); ref.text() != "" {
			target, _, _ = ref.follow()
		}
		for name, expression := range link.get("parameters").entries() {
			o.Reply.Links = append(o.Reply.Links, Link{
				Parameter: name, Expression: expression.text(), targetID: link.get("operationId").text(), targetNode: target.raw,
			})
		}
	}
}

// connectLinks finds the target of each link, and drops those that have none.
func connectLinks(operations []*Operation) {
	byID := map[string]*Operation{}
	byNode := map[*yaml.Node]*Operation{}
	for _, o := range operations {
		byID[o.ID] = o
		byNode[o.node.raw] = o
	}
	delete(byID, "")
	delete(byNode, nil)
	for _, o := range operations {
		for i, link := range o.Reply.Links {
			o.Reply.Links[i].Target = cmp.Or(byID[link.targetID], byNode[link.targetNode])
		}
		o.Reply.Links = slices.DeleteFunc(o.Reply.Links, func(l Link) bool { return l.Target == nil })
	}
}

// readCredentials takes the first way to be let in, unless one of them needs nothing.
func (r reader) readCredentials(o *Operation) {
	ways := cmp.Or(o.node.get("security"), r.root.get("security"))
	if slices.ContainsFunc(ways.items(), func(way node) bool { return len(way.raw.Content) == 0 }) {
		return
	}
	for name := range ways.first().entries() {
		scheme := o.resolve(r.root.get("components").get("securitySchemes").get(name))
		c := Credential{Scheme: name, In: InHeader, Name: "Authorization", Prefix: "Bearer "}
		switch kind := scheme.get("type").text(); {
		case kind == "mutualTLS":
			continue // that is no part of a request
		case kind == "apiKey":
			c = Credential{Scheme: name, In: Location(scheme.get("in").text()), Name: scheme.get("name").text()}
		case kind == "http" && strings.EqualFold(scheme.get("scheme").text(), "basic"):
			c.Prefix = "Basic "
		}
		o.Credentials = append(o.Credentials, c)
	}
}
