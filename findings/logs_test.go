package findings_test

import (
	"context"
	"fmt"
	"strings"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/findings"
	"github.com/barsat/barsat/trace"
)

func ExampleOfLogs() {
	ctx := context.Background()
	model, _ := ra.Parse("initial: p\np ping / pong -> p")
	logs := func() *trace.Reader {
		text := strings.Repeat("ping / pong\n", 20) + "ping / error\n"
		reader, _ := trace.NewReader(trace.ReaderOptions{}, trace.Stream("ping.log", strings.NewReader(text)))
		return reader
	}
	monitor, _ := trace.NewMonitor(ctx, trace.Registers(model), trace.MonitorOptions{})
	var faults trace.Groups
	for fault, err := range monitor.Check(ctx, logs()) {
		if err == nil {
			faults.Add(fault)
		}
	}
	list := findings.OfLogs(monitor, nil, faults.Sorted(), nil)
	fmt.Println(list[0].Verdict, list[0].Name, list[0].Notes)

	whole := findings.Retrace(ctx, model, list, logs())[0]
	fmt.Println(len(whole.Trace), "steps")
	// Output:
	// failed ping at p [at ping.log:21]
	// 21 steps
}
