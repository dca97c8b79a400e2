package trace_test

import (
	"context"
	"fmt"
	"log"
	"strings"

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
