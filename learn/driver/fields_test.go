package driver_test

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/driver"
	"github.com/barsat/barsat/learn/machine"
)

// A tracker has projects and tasks. Each gets the lowest id that its table has free.
type tracker struct {
	mu       sync.Mutex
	projects map[int]string
	tasks    map[int]int
	requests int
	onCreate func()
}

func insert[V any](table map[int]V, value V) int {
	for id := 1; ; id++ {
		if _, taken := table[id]; !taken {
			table[id] = value
			return id
		}
	}
}

func (s *tracker) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.requests++
	type object = map[string]any
	answer := func(status int, body object) {
		w.WriteHeader(status)
		body["request"] = s.requests
		_ = json.NewEncoder(w).Encode(body)
	}
	parts := strings.Split(r.URL.Path+"/", "/")
	id, _ := strconv.Atoi(parts[3])
	_, isProject := s.projects[id]
	switch route := r.Method + " " + parts[2]; {
	case route == "POST reset":
		s.projects, s.tasks = map[int]string{}, map[int]int{}
	case route == "POST projects" && slices.Contains(slices.Collect(maps.Values(s.projects)), r.FormValue("name")):
		answer(http.StatusConflict, object{"error": r.FormValue("name") + " is taken"})
	case route == "POST projects":
		s.onCreate()
		answer(http.StatusCreated, object{"id": insert(s.projects, r.FormValue("name")), "owner": object{"id": 1}})
	case route == "GET projects":
		items := []object{}
		for id := range s.projects { // in any order
			items = append(items, object{"id": id})
		}
		answer(http.StatusOK, object{"items": items, "total": len(items)})
	case route == "DELETE projects" && isProject:
		delete(s.projects, id)
		maps.DeleteFunc(s.tasks, func(_, project int) bool { return project == id })
		w.WriteHeader(http.StatusNoContent)
	case route == "POST tasks" && isProject:
		w.Header().Set("Location", fmt.Sprintf("http://%s/tasks/%d/", r.Host, insert(s.tasks, id)))
		w.WriteHeader(http.StatusCreated)
	case route == "GET tasks" && s.tasks[id] != 0:
		answer(http.StatusOK, object{"id": id, "project": object{"id": s.tasks[id]}, "state": "open"})
	default:
		answer(http.StatusNotFound, object{})
	}
}

func (s *tracker) names() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Sorted(maps.Values(s.projects))
}

// newTracker returns a service that has a project of someone else's, and a driver with some keys.
func newTracker(t *testing.T, keys string) (*tracker, string) {
	s := &tracker{projects: map[int]string{1: "theirs"}, tasks: map[int]int{}, onCreate: func() {}}
	return s, serve(t, s.ServeHTTP) + keys + `
[inputs]
new = { request = "POST /projects name={name}", fields = { id = "|project" }, keep = "error" }
list = { request = "GET /projects", fields = { "items.#.id" = "project" } }
delete = { request = "DELETE /projects/{project}", fields = {} }
add = { request = "POST /tasks/{project}", fields = { "Location: /{}" = "|task" } }
task = { request = "GET /tasks/{task}", fields = { id = "task", project.id = "project" }, keep = ["state"] }
[outputs]
missing = "404"
[sorts.name]
max = 2
[sorts.task]
spell = "{}"
max = 1
[sorts.project]
spell = "{}"
max = 2
`
}

const withCleanup = `cleanup = "DELETE /projects/{project}"`

func TestThePathOfAValueGivesItsSort(t *testing.T) {
	_, text := newTracker(t, `reset = "POST /reset"`)
	subject := parse(t, text, driver.Options{})
	assert.Equal(t, map[string]int{"name": 2, "project": 2, "task": 1}, subject.MaxValues)
	assert.Equal(t, []string{"project", "task"}, []string{subject.SortOf("project_1'"), subject.SortOf("task_1")})
	s := startJob(t, subject, 0)
	for range 3 {
		expect(t, s, `new(m) / 201(project_1); new(n) / 201(project_2); new(m) / "409 error={} is taken"(m);
			add(project_2) / 201(task_1); task(task_1) / "200 state=open"(task_1, project_2); task(10001) / missing;
			delete(project_1) / 204; new(m) / 201(project_1'); list / 200(project_2, project_1');
			delete(project_1) / missing; delete(project_1') / 204; list / 200(project_2)`)
	}
}

func TestAnIDFromLocationIsEscapedOnce(t *testing.T) {
	s := start(t, serve(t, func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Location", "/users/ann%40example")
		if r.Method == http.MethodGet && !strings.HasSuffix(r.URL.Path, "/users/ann@example") {
			w.WriteHeader(http.StatusNotFound)
		}
	})+`inputs.add = { request = "POST /users", fields = { "Location: /{}" = "|user" } }
inputs.get = "GET /users/{user}"`, driver.Options{})
	expect(t, s, `add / 200("user_ann@example"); get("user_ann@example") / 200`)
}

func TestIsolatedQueriesShareAServiceAndLeaveItAsItWas(t *testing.T) {
	service, text := newTracker(t, "isolate = true")
	subject := parse(t, text+withCleanup, driver.Options{})
	first, second := startJob(t, subject, 0), startJob(t, subject, 1)
	expect(t, first, `new(m) / 201(project_2); new(m) / "409 error={} is taken"(m); new(n) / 201(project_3); delete(project_2) / 204`)
	expect(t, second, "list / 200; new(m) / 201(project_2); list / 200(project_2)")

	// The id that the first job has deleted is now the second's.
	output, err := first.Step(t.Context(), ra.Action{Name: "delete", Values: []string{"project_2"}})
	require.NoError(t, err)
	assert.Equal(t, "missing", output.Name)
	require.NoError(t, first.Close())
	assert.Len(t, service.names(), 2)
	require.NoError(t, second.Close())
	assert.Equal(t, []string{"theirs"}, service.names())
}

func TestWhatAnInterruptedRequestMadeIsCleanedUp(t *testing.T) {
	service, text := newTracker(t, "isolate = true")
	ctx, interrupt := context.WithCancel(t.Context())
	service.onCreate = interrupt
	_, err := machine.Learn(ctx, parse(t, text+withCleanup, driver.Options{}), machine.Options{})
	assert.ErrorIs(t, err, context.Canceled)
	assert.Equal(t, []string{"theirs"}, service.names())
}

func TestAValueThatWasOnlyShownIsNotCleanedUp(t *testing.T) {
	service, text := newTracker(t, "")
	s := start(t, text+withCleanup, driver.Options{})
	expect(t, s, "list / 200(project_1); add(project_1) / 201(task_1)")
	require.NoError(t, s.Close())
	assert.Equal(t, []string{"theirs"}, service.names())
}

func TestAnIdThatBarsatGuessedIsNotCleanedUp(t *testing.T) {
	service, text := newTracker(t, "")
	s := start(t, text+withCleanup+"\n[inputs.peek]\nrequest = 'GET /projects/{project}'\nfields = {}", driver.Options{})
	expect(t, s, "peek(1) / 200; add(7) / missing")
	require.NoError(t, s.Close())
	assert.Equal(t, []string{"theirs"}, service.names())
	assert.Equal(t, 2, service.requests)
}

func TestIsolatedValuesAreNewInEachQueryAndEachRun(t *testing.T) {
	var mu sync.Mutex
	var keys []string
	head := listen(t, eachLine(func(line string) string {
		mu.Lock()
		defer mu.Unlock()
		if verb, key, _ := strings.Cut(line, " "); verb == "put" {
			keys = append(keys, key)
			return "ok\n"
		}
		return `["` + strings.Join(keys, `", "`) + "\"]\n"
	}))
	for range 2 {
		s := start(t, head+"isolate = true\ninputs = { put = 'put {key}', all = 'all' }", driver.Options{})
		for range 2 {
			expect(t, s, `put(key2) / ok; put(key1) / ok; all / "[\"{}\", \"{}\"]"(key2, key1)`)
		}
	}
	assert.Less(t, keys[1], keys[0], "the order of the names is kept")
	assert.Len(t, slices.Compact(slices.Sorted(slices.Values(keys))), 8)

	s := start(t, head+"isolate = true\ninputs.put = 'put {key}'\nsorts.key.spell = 'k{:01}'", driver.Options{})
	for range 9 {
		expect(t, s, "put(a) / ok")
	}
	_, err := play(t, s, "put(a)")
	assert.ErrorContains(t, err, "has run out of values of 1 digits")
}

func TestALineProgramMayHaveFields(t *testing.T) {
	echo := listen(t, eachLine(func(line string) string { return line + "\n" }))
	s := start(t, echo+`[inputs]
open = { send = '{"id": 12345678901234567890, "at": null}', fields = { id = "|file", at = "file" } }
state = { send = '{"tags": ["b", "a"]}', keep = "tags" }
crash = { send = "out of memory", fields = {} }`, driver.Options{})
	expect(t, s, `open / ok(file_12345678901234567890); state / "tags=a,b"; crash / "out of memory"`)
}
