package trace_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"time"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/trace"
)

func Example() {
	const text = `
user=ann op=logout token=7
user=bob op=use    token=7
user=ann op=use    token=7`

	ctx := context.Background()
	pattern, err := ra.ParsePattern("logout(t); use(t)")
	if err != nil {
		log.Fatal(err)
	}
	monitor, err := trace.NewMonitor(ctx, trace.Never(pattern), trace.MonitorOptions{})
	if err != nil {
		log.Fatal(err)
	}
	options := trace.ReaderOptions{Event: "{op}({token})", By: []string{"user"}}
	reader, err := trace.NewReader(options, trace.Stream("auth.log", strings.NewReader(text)))
	if err != nil {
		log.Fatal(err)
	}
	for fault, err := range monitor.Check(ctx, reader) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s:%d: %s does %v\n", fault.File, fault.Line, fault.Trace, fault.Step)
	}
	fmt.Println(monitor.Summary().Passed, "passed")
	// Output:
	// auth.log:4: ann does use(7)
	// 1 passed
}

func ExampleReader_Events() {
	const api = `{"ts":"2026-01-05T10:00:00Z","op":"ask"}
{"ts":"2026-01-05T10:00:02Z","op":"tell"}`
	const worker = "ts=2026-01-05T12:00:01+02:00 op=work"

	reader, err := trace.NewReader(trace.ReaderOptions{Event: "{op}", Time: "ts"},
		trace.Stream("api.jsonl", strings.NewReader(api)), trace.Stream("worker.log", strings.NewReader(worker)))
	if err != nil {
		log.Fatal(err)
	}
	for e, err := range reader.Events(context.Background()) {
		if err != nil {
			log.Fatal(err)
		}
		if !e.End {
			fmt.Printf("%s %s:%d %v\n", e.Time.Format(time.TimeOnly), e.File, e.Line, e.Step)
		}
	}
	// Output:
	// 10:00:00 api.jsonl:1 ask
	// 10:00:01 worker.log:1 work
	// 10:00:02 api.jsonl:2 tell
}

func ExampleRules() {
	const text = `
t=1 op=req  id=a
t=2 op=req  id=b
t=3 op=req  id=c
t=4 op=resp id=b
t=9 op=resp id=d`

	ctx := context.Background()
	rules, err := ra.ParseRules("answered: req(i); not resp(i) within 5s \n asked: not req(i); resp(i)")
	if err != nil {
		log.Fatal(err)
	}
	monitor, err := trace.NewMonitor(ctx, trace.Rules(rules...), trace.MonitorOptions{All: true})
	if err != nil {
		log.Fatal(err)
	}
	reader, err := trace.NewReader(trace.ReaderOptions{Event: "{op}({id})", Time: "t"}, trace.Stream("api.log", strings.NewReader(text)))
	if err != nil {
		log.Fatal(err)
	}
	var groups trace.Groups
	for fault, err := range monitor.Check(ctx, reader) {
		if err != nil {
			log.Fatal(err)
		}
		groups.Add(fault)
	}
	for _, g := range groups.Sorted() {
		fmt.Printf("%s: %d, the first at line %d with %v\n", g.Name(), g.Count, g.Line, g.Values)
	}
	// Output:
	// answered: 2, the first at line 2 with i = a
	// asked: 1, the first at line 6 with i = d
}
