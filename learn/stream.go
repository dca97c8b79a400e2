package learn

import (
	"context"

	"github.com/barsat/barsat/nf"
)

// stream calls answer once for each input, as early as the oracle allows. A
// missing answer is an error, never a no.
func stream(ctx context.Context, o Oracle, inputs []nf.Input, answer func(i int, in bool) error) error {
	s, ok := o.(Streamer)
	if !ok {
		return streamAfterMember(ctx, o, inputs, answer)
	}
	answered := make([]bool, len(inputs))
	count := 0
	err := s.Stream(ctx, inputs, func(i int, in bool) error {
		if i < 0 || i >= len(inputs) || answered[i] {
			return badTeacher("the teacher answered query %d, which was not open", i)
		}
		answered[i] = true
		count++
		return answer(i, in)
	})
	if err == nil && count != len(inputs) {
		err = miscount(count, len(inputs))
	}
	return err
}

func streamAfterMember(ctx context.Context, o Oracle, inputs []nf.Input, answer func(i int, in bool) error) error {
	answers, err := o.Member(ctx, inputs)
	if err != nil {
		return err
	}
	if len(answers) != len(inputs) {
		return miscount(len(answers), len(inputs))
	}
	for i, in := range answers {
		if err := answer(i, in); err != nil {
			return err
		}
	}
	return nil
}

func miscount(answers, queries int) error {
	return badTeacher("the teacher gave %d answers to %d queries", answers, queries)
}
