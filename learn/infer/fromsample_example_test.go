package infer_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"time"

	"github.com/barsat/barsat/learn/infer"
)

func ExampleFromSample() {
	const text = `
yes |x x
yes |x x |y y
no  |x
no  |x x x
no  |x |y y
`
	var sample infer.Sample
	if err := sample.Read(strings.NewReader(text), infer.ReadOptions{}); err != nil {
		log.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	r, err := infer.FromSample(ctx, sample.Words, infer.SampleOptions{})
	if r.Automaton == nil { // at the deadline there is an error, and the best DFA so far
		fmt.Println(err)
		return
	}
	fmt.Println(r.States, "states; minimal:", r.Minimal())
	// Output: 2 states; minimal: true
}
