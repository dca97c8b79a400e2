package driver_test

import (
	"context"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/driver"
	"github.com/barsat/barsat/learn/machine"
)

func ExampleParse() {
	subject, err := driver.Parse([]byte(`
		start = "redis-cli -n {job}"
		reset = "FLUSHDB"

		[inputs]
		set = "SET {key} {value}"
		rename = "RENAME {key} {key}"
	`), driver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(subject.Inputs) // machine.Learn would start the program

	_, err = driver.Parse([]byte(`rest = "FLUSHDB"`), driver.Options{})
	fmt.Println(err)
	// Output:
	// [set(key, value) rename(key, key)]
	// 1:1: unknown key "rest"; did you mean reset?
}

func ExamplePlay() {
	service := httptest.NewServer(http.NotFoundHandler())
	defer service.Close()
	subject, err := driver.Parse(fmt.Appendf(nil, "http = %q\ninputs.get = 'GET /items/{key}'", service.URL), driver.Options{})
	if err != nil {
		panic(err)
	}
	recording, err := driver.Play(context.Background(), subject, ra.Trace{{Input: ra.Action{Name: "get", Values: []string{"key1"}}}})
	if err != nil {
		panic(err)
	}
	for _, e := range recording.Exchanges {
		fmt.Println(e.Sent, "gets", e.Received)
	}
	script, _ := recording.Script()
	fmt.Println(strings.Contains(script, "curl"))
	// Output:
	// GET /items/key1 gets 404 404 page not found
	// true
}

func ExampleFromType() {
	newMap := func() *sync.Map { return new(sync.Map) }
	subject, err := driver.FromType(newMap, driver.Methods{Inputs: []string{"LoadOrStore(key, value)", "Delete(key)"}})
	if err != nil {
		log.Fatal(err)
	}
	result, err := machine.Learn(context.Background(), subject, machine.Options{MaxNames: 4})
	if err != nil {
		log.Fatal(err)
	}

	model, err := ra.NewSimulator(result.Machine)
	if err != nil {
		log.Fatal(err)
	}
	for _, value := range []string{"first", "second"} {
		output, _ := model.Step(ra.Action{Name: "LoadOrStore", Values: []string{"k", value}})
		fmt.Println(output)
	}
	// Output:
	// false(first)
	// true(first)
}
