// Package openapi writes a driver from an OpenAPI 3 description, in JSON or YAML.
//
// Each operation becomes an input. Links, names and schemas tell which reply makes the
// ids that which request takes, and required bodies are filled in. The result is a start
// that a person should read: its comments say what was guessed, and what was left out.
//
// It sends nothing. A reference to another file is followed if its path is relative, and
// one to a URL never is.
package openapi

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/url"
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/text/typo"
	"github.com/barsat/barsat/learn/driver/openapi/internal/description"
	"github.com/barsat/barsat/nf"
)

// Options say which operations to take, and where the service is.
type Options struct {
	// URL is the address of a service that may be written to. If it has no path, that of the
	// description's first server is added. The description's own hosts are never used.
	URL string
	// Server, if not empty, is a shell command that starts the service on the port {job.port}. URL may
	// then have that hole too, and is http://127.0.0.1:{job.port} by default.
	Server string
	// Paths and Tags limit the driver to the operations at or under one of the paths, or with one of the tags.
	Paths, Tags []string
	// Name is the description's path: for errors, and for references to other files.
	Name string
}

// A Driver is the text of a driver, and what a person should know of it.
type Driver struct {
	Text   string
	Inputs []string // their names
	// LeftOut has the operations that Options chose, and that are no inputs.
	LeftOut []Omission
	// Unmade has the sorts that no input makes, so that the service knows no value that is sent.
	Unmade []string
	// Secrets has the variables of the environment from which the driver takes credentials.
	Secrets []string
}

// An Omission is an operation that is no input.
type Omission struct {
	Method, Path string
	Reason       error
}

// maxOperations keeps a driver within its limit of keys. Far fewer can be learned together.
const maxOperations = 1000

// Convert reads a description, and returns a driver for it.
func Convert(r io.Reader, o Options) (Driver, error) {
	base, err := o.address()
	if err != nil {
		return Driver{}, err
	}
	d, err := description.Read(r, o.Name)
	if err != nil {
		return Driver{}, err
	}
	chosen, err := o.choose(d.Operations)
	if err != nil {
		return Driver{}, err
	}
	if server, err := url.Parse(d.Server); err == nil && !hasPath(base) && strings.HasPrefix(server.Path, "/") {
		base += strings.TrimSuffix(server.EscapedPath(), "/")
	}
	p := newPlan(chosen)
	if p.inputs == nil {
		first := p.leftOut[0]
		return Driver{}, fmt.Errorf("no operation can be an input; the first is %s %s: %w", first.Method, first.Path, first.Reason)
	}
	result := Driver{LeftOut: p.leftOut, Secrets: p.secrets()}
	for _, in := range p.inputs {
		result.Inputs = append(result.Inputs, in.name)
	}
	for _, s := range p.sorts {
		if !s.hasSource() {
			result.Unmade = append(result.Unmade, s.name)
		}
	}
	result.Text = p.text(d, o.Server, base)
	return result, nil
}

const portHole = "{job.port}"

// address returns the URL, if it is one of a service.
func (o Options) address() (string, error) {
	address := o.URL
	if o.Server != "" {
		address = cmp.Or(address, "http://127.0.0.1:"+portHole)
	}
	if strings.Contains(address, portHole) && !strings.Contains(o.Server, portHole) {
		return "", &nf.OptionError{Option: "Server", Cause: "give a command that starts the service on the port " + portHole + ", or a URL with a fixed port"}
	}
	filled := strings.Replace(address, ":"+portHole, ":1", 1)
	parsed, err := url.Parse(filled)
	if err != nil || parsed.Scheme != "http" && parsed.Scheme != "https" || parsed.Hostname() == "" || strings.ContainsAny(filled, "?#{}") {
		return "", &nf.OptionError{Option: "URL", Cause: "give the address of a service that may be written to, such as http://127.0.0.1:8080"}
	}
	return address, nil
}

func hasPath(address string) bool {
	_, rest, _ := strings.Cut(address, "://")
	return strings.Contains(rest, "/")
}

// choose returns the operations that Paths and Tags ask for. Each of those must name some.
func (o Options) choose(all []*description.Operation) ([]*description.Operation, error) {
	var paths, tags []string
	for _, operation := range all {
		paths = append(paths, operation.Path)
		tags = append(tags, operation.Tags...)
	}
	for _, prefix := range o.Paths {
		if !slices.ContainsFunc(paths, func(path string) bool { return isUnder(path, prefix) }) {
			return nil, unknown("Paths", "path", prefix, paths)
		}
	}
	for _, tag := range o.Tags {
		if !slices.Contains(tags, tag) {
			return nil, unknown("Tags", "tag", tag, tags)
		}
	}
	chosen := slices.DeleteFunc(slices.Clone(all), func(operation *description.Operation) bool { return !o.asksFor(operation) })
	switch {
	case len(chosen) == 0:
		return nil, errors.New(cmp.Or(o.Name, "the description") + " has no operation under paths")
	case len(chosen) > maxOperations:
		return nil, &nf.LimitError{Resource: "operations", Max: maxOperations, Detail: "choose some by their paths or tags"}
	}
	return chosen, nil
}

func (o Options) asksFor(operation *description.Operation) bool {
	return len(o.Paths) == 0 && len(o.Tags) == 0 ||
		slices.ContainsFunc(o.Paths, func(prefix string) bool { return isUnder(operation.Path, prefix) }) ||
		slices.ContainsFunc(o.Tags, func(tag string) bool { return slices.Contains(operation.Tags, tag) })
}

func isUnder(path, prefix string) bool {
	return strings.HasPrefix(path+"/", strings.TrimSuffix(prefix, "/")+"/")
}

func unknown(option nf.Option, what, typed string, known []string) error {
	cause := fmt.Sprintf("no operation has the %s %q", what, typed)
	if meant := typo.Nearest(typed, known); meant != "" {
		cause += fmt.Sprintf("; did you mean %q?", meant)
	}
	return &nf.OptionError{Option: option, Cause: cause}
}
