package machine

import (
	"context"
	"fmt"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// A Player plays traces on the system that is being learned. It asks nothing that
// the run or its journal already knows, and the learner sees all that it plays. It
// is valid only during the call of [Options.Inspect] or [Options.Watch] that it was given to.
type Player struct{ oracle *oracle }

// Play sends the inputs of a trace, and returns them with the system's outputs, up to
// where it says nothing. The trace's values are only names: the system gets values
// of its own sorts, and the result uses the trace's names again. An output may be left out. One that
// is given names the fresh values there, for later inputs.
func (p Player) Play(ctx context.Context, trace ra.Trace) (ra.Trace, error) {
	played, _, err := p.play(ctx, trace)
	return played, err
}

// Confirm is Play, and also makes sure that the system has given those outputs twice.
func (p Player) Confirm(ctx context.Context, trace ra.Trace) (ra.Trace, error) {
	played, end, err := p.play(ctx, trace)
	if err != nil || len(played) == 0 {
		return played, err
	}
	if err := p.oracle.Confirm(ctx, end); err != nil {
		return nil, err
	}
	played, _, err = p.play(ctx, trace) // retries may have outvoted a reply
	return played, err
}

// play asks one step at a time, which costs no more resets than the whole trace would.
func (p Player) play(ctx context.Context, trace ra.Trace) (ra.Trace, *tree.Node, error) {
	p.oracle.playing = true
	defer func() { p.oracle.playing = false }()
	names := p.oracle.vocabulary.newSpelling(false)
	at := p.oracle.tree.Root
	var played ra.Trace
	for _, step := range trace {
		input, ok := names.readInput(step.Input)
		if !ok {
			return nil, nil, fmt.Errorf("the system has no input like %v", step.Input)
		}
		next := tree.Query{From: at, Steps: []tree.Step{{In: input, Out: tree.Action{Name: tree.Unknown}}}}
		answer, err := p.oracle.Ask(ctx, next)
		if err != nil {
			return nil, nil, err
		}
		if answer.End.Silent() {
			break
		}
		at = answer.End
		output := names.spellOutput(at.Out, step.Output)
		played = append(played, ra.Step{Input: step.Input, Output: &output})
	}
	return played, at, nil
}

// showTrace gives the trace of a node to [Options.Watch].
func (o *oracle) showTrace(ctx context.Context, n *tree.Node) error {
	if o.watch == nil || o.playing {
		return nil
	}
	return o.watch(ctx, o.vocabulary.spellTrace(spoken(n.Suffix(o.tree.Root)), false), Player{o})
}
