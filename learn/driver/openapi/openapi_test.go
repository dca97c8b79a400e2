package openapi_test

import (
	"cmp"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/learn/driver"
	"github.com/barsat/barsat/learn/driver/openapi"
	"github.com/barsat/barsat/nf"
)

const local = "http://127.0.0.1:1"

// api returns a description in which ID stands for an integer, and JSON(schema) for content.
func api(paths string) string {
	return "openapi: 3.1.0\npaths:\n" + strings.NewReplacer(
		"ID", "{type: integer}", "JSON(", "content: {application/json: {schema: ", ")JSON", "}}",
	).Replace(paths) + "\n"
}

const (
	postItems = "  /items: {post: {responses: {201: {JSON({properties: {id: ID}})JSON}}}}\n"
	getItem   = "  /items/{id}: {get: {}}\n"
)

func postBody(schema string) string {
	return postItems + getItem + "  /notes: {post: {requestBody: {JSON(" + schema + ")JSON}}}\n"
}

var conversions = map[string]struct {
	paths string
	want  []string // lines, or parts of them
}{
	"a collection makes the ids of its items": {postItems + "  /items/{id}: {delete: {parameters: [{name: id, in: path, schema: ID}]}}",
		[]string{"[inputs.post_items]", "fields = { id = '|item' }", "request = 'DELETE /items/{item}'", "spell = '{}'", "cleanup = 'DELETE /items/{item}'"}},
	"one collection, two names": {postItems + getItem + "  /items/{thingId}/parts: {get: {}}\n  /archive/{item_id}: {get: {}}",
		[]string{"GET /items/{item}/parts", "GET /archive/{item}"}},
	"envelopes and lists": {"  /categories: {post: {responses: {201: {JSON({properties: {data: {properties: {uuid: {}}}}})JSON}}},\n" +
		"    get: {responses: {200: {JSON({properties: {results: {items: {properties: {uuid: {}, owner: {properties: {id: ID}}}}}}})JSON}}}}\n  /categories/{id}: {get: {}}",
		[]string{"fields = { 'data.uuid' = '|category' }", "fields = { 'results.#.uuid' = 'category' }"}},
	"a link where names say nothing": {"  /open: {post: {responses: {200: {links: {l: {operationId: use, parameters: {query.h: '$response.body#/a.b/0'}}}}}}}\n" +
		"  /use: {get: {operationId: use, parameters: [{name: h, in: query}]}}",
		[]string{`fields = { 'a\.b.0' = '|h' }`, "GET /use?h={h}"}},
	"an id in Location": {"  /items: {post: {responses: {201: {headers: {location: {}}}}}}\n" + getItem, []string{"'Location: /{}' = '|item'"}},
	"the client names it in the body": {"  /users: {post: {requestBody: {JSON({required: [login], properties: {login: {}}})JSON}}}\n  /users/{login}: {get: {}}",
		[]string{`body = '{"login": "{user}"}'`, "# Chosen by the client."}},
	"the client names it in the path": {"  /keys/{key}: {put: {requestBody: {JSON({required: [key], properties: {key: {}}})JSON}}}",
		[]string{"PUT /keys/{key.1}", `{"key": "{key.1}"}`, "# Chosen by the client."}},
	"references in a body": {postBody("{required: [from_item_id, toItemId, item], properties: {from_item_id: ID, toItemId: ID, item: {properties: {id: ID}}}}"),
		[]string{`{"from_item_id": {item}, "toItemId": {item}, "item": {"id": {item}}}`}},
	"values that the schema allows": {postBody("{required: [a, b, c, d, e, f], properties: {a: {type: integer, exclusiveMinimum: 4}, b: {enum: ['{x}']}, " +
		"c: {format: date}, d: {anyOf: [{type: 'null'}, {format: email}]}, e: {type: [boolean, 'null'], default: true}, f: {readOnly: true}, g: {}}}"),
		[]string{`{"a": 5, "b": "\u007bx\u007d", "c": "2099-01-01", "d": "{any_text}@example.com", "e": true}`}},
	"formats that a name implies": {postBody("{required: [expiresAt, backup_email], properties: {}}"),
		[]string{`{"expiresAt": "2099-01-01T00:00:00Z", "backup_email": "{any_text}@example.com"}`}},
	"a multiple":      {postBody("{required: [a, b], properties: {a: {type: integer, minimum: 6, multipleOf: 5}}}"), []string{`{"a": 10,`}},
	"a choice of ids": {postItems + "  /items/{id_or_slug}: {get: {}}", []string{"GET /items/{item}", "fields = { id = '|item' }"}},
	"allOf and YAML's merge": {postBody("{allOf: [&a {required: [a], properties: {a: {}}}, {<<: *a, required: [b]}]}"),
		[]string{`{"a": "{any_text.1}", "b": "{any_text.1}"}`}},
	"parameters and credentials": {"  /a: {get: {security: [{apiKey: []}], parameters: [{name: q, in: query, required: true, example: 'a&b'}, {name: page, in: query}, " +
		"{name: X-V, in: header, required: true, schema: {const: 2}}]}}\ncomponents: {securitySchemes: {apiKey: {type: apiKey, in: header, name: X-Key}}}",
		[]string{"GET /a?q=a%26b'", "headers = { X-V = '2' }", "headers = { X-Key = '{env.BARSAT_API_KEY}' }"}},
	"text stays in its comment":           {`  /a: {get: {operationId: "it's \"x\"", summary: "one\nhttp = 'two'"}}`, []string{"# one http = 'two'", `[inputs."it's_\"x\""]`}},
	"the server's path, and not its host": {getItem + "servers: [{url: 'https://example.com/{v}/', variables: {v: {default: v2}}}]", []string{"http = '" + local + "/v2'"}},

	"what reaches beyond a query": {getItem + "  /items: {delete: {}}", []string{"#   DELETE /items: it writes"}},
	"an upload":                   {getItem + "  /files: {post: {requestBody: {content: {image/png: {}}}}}", []string{"POST /files: its body is image/png"}},
	"a body without end":          {postBody("&a {required: [a], properties: {a: *a}}"), []string{"POST /notes: its body requires values without end"}},
	"a reference to nothing":      {postBody("{$ref: '#/nope'}"), []string{`POST /notes: api.yaml:5:`, `"#/nope" names nothing`}},
	"a loop of references":        {getItem + "  /a: {$ref: '#/paths/~1a'}", []string{"the references here form a loop"}},
}

func TestConversions(t *testing.T) {
	for name, c := range conversions {
		t.Run(name, func(t *testing.T) {
			d, err := openapi.Convert(strings.NewReader(api(c.paths)), openapi.Options{URL: local, Name: "api.yaml"})
			require.NoError(t, err)
			for _, want := range c.want {
				assert.Contains(t, d.Text, want)
			}
			_, err = driver.Parse([]byte(d.Text), driver.Options{})
			assert.NoError(t, err, d.Text)
		})
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		text string
		o    openapi.Options
		want string
	}{
		{"swagger: '2.0'", openapi.Options{}, "api:1:10: this is Swagger 2"},
		{"<html>", openapi.Options{}, "api:1:1: this is no OpenAPI description"},
		{"", openapi.Options{}, "api: the file is empty"},
		{"a:\n\tb: 1", openapi.Options{}, "indent with spaces"},
		{"a: 1\nb: [", openapi.Options{}, "api:2: the YAML is broken"},
		{"{\n \"openapi\": 3,}", openapi.Options{}, "api:2:14: JSON allows no comma"},
		{"{\"a\": \"\\ud83d\\ude00\",\n\t\"openapi\": \"4\"}", openapi.Options{}, `api:2:13: the version is "4"`},
		{api(""), openapi.Options{}, "has no operation"},
		{api("  /a: {delete: {}}"), openapi.Options{}, "no operation can be an input"},
		{api(getItem), openapi.Options{Paths: []string{"/item"}}, `no operation has the path "/item"`},
		{api("  /a: {get: {tags: [pets]}}"), openapi.Options{Tags: []string{"pet"}}, `did you mean "pets"?`},
		{api(getItem), openapi.Options{URL: "localhost:80"}, "give the address"},
		{api(getItem), openapi.Options{URL: "http://localhost:{job.port}", Server: "./serve"}, "starts the service on the port {job.port}"},
	} {
		c.o.Name = "api"
		c.o.URL = cmp.Or(c.o.URL, local)
		_, err := openapi.Convert(strings.NewReader(c.text), c.o)
		assert.ErrorContains(t, err, c.want)
	}
}

func TestPathsAndTagsChoose(t *testing.T) {
	text := api(postItems + getItem + "  /itemsets: {get: {}}\n  /b: {get: {tags: [b]}}")
	d, err := openapi.Convert(strings.NewReader(text), openapi.Options{URL: local, Paths: []string{"/items"}, Tags: []string{"b"}})
	require.NoError(t, err)
	assert.Equal(t, []string{"post_items", "get_items_id", "get_b"}, d.Inputs)
}

func TestAReferenceIsFollowedToAFileButNotToAHost(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("a reference was fetched") }))
	defer server.Close()
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "more.json"), []byte(`{"a": {"get": {"operationId": "near"}}}`), 0o600))
	text := api("  /a: {$ref: 'more.json#/a'}\n  /b: {$ref: '" + server.URL + "/more.json#/a'}")
	d, err := openapi.Convert(strings.NewReader(text), openapi.Options{URL: server.URL, Name: filepath.Join(dir, "api.yaml")})
	require.NoError(t, err)
	assert.Equal(t, []string{"near"}, d.Inputs)
	require.Len(t, d.LeftOut, 1)
	assert.ErrorContains(t, d.LeftOut[0].Reason, "is not followed")
}

func TestTooLargeADescriptionIsRefused(t *testing.T) {
	for _, text := range []string{strings.Repeat(" ", 25<<20), "[" + strings.Repeat("1,", 4<<20) + "]"} {
		_, err := openapi.Convert(strings.NewReader(text), openapi.Options{URL: local})
		assert.ErrorAs(t, err, new(*nf.LimitError))
	}
}

// FuzzConvert checks that whatever is written is a driver.
func FuzzConvert(f *testing.F) {
	for _, c := range conversions {
		f.Add(api(c.paths))
	}
	name := filepath.Join(f.TempDir(), "api.yaml")
	f.Fuzz(func(t *testing.T, text string) {
		if d, err := openapi.Convert(strings.NewReader(text), openapi.Options{URL: local, Name: name}); err == nil {
			_, err = driver.Parse([]byte(d.Text), driver.Options{})
			require.NoError(t, err, d.Text)
		}
	})
}
