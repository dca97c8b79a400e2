package ra

import (
	"context"
	"errors"
	"strconv"
	"strings"
)

// madePrefix starts each value that a Simulator makes up.
const madePrefix = "made"

// A Simulator plays a machine as if it were the system. The values that it makes
// up are made1, made2 and so on, but for any that it has been sent.
type Simulator struct {
	machine *Automaton
	at      Config
	made    int             // the last number used
	sent    map[string]bool // inputs that look made up
}

// NewSimulator returns a simulator in the machine's initial configuration.
func NewSimulator(machine *Automaton) (*Simulator, error) {
	if err := machine.checkNil(context.Background()); err != nil {
		return nil, err
	}
	if machine.Kind() != Machine {
		return nil, errors.New("only a machine can be simulated: an acceptor has no outputs")
	}
	s := &Simulator{machine: machine, sent: map[string]bool{}}
	s.Reset()
	return s, nil
}

// Reset goes back to the start, so that the same inputs get the same outputs again.
func (s *Simulator) Reset() {
	s.at = s.machine.Initial()[0]
	s.made = 0
	clear(s.sent)
}

// Step returns the output for an input. Where the model says nothing it returns
// false, and does so from then on until Reset.
func (s *Simulator) Step(input Action) (Action, bool) {
	for _, value := range input.Values {
		if s.mayMakeUp(value) {
			s.sent[value] = true
		}
	}
	move, ok := s.machine.Step(s.at, input.written(), s.makeUp)
	if !ok {
		s.at = Config{Location: Nowhere}
		return Action{}, false
	}
	s.at = move.Next
	return move.Output, true
}

// mayMakeUp reports whether value is among those that are still to come.
func (s *Simulator) mayMakeUp(value string) bool {
	digits, ok := strings.CutPrefix(value, madePrefix)
	if !ok {
		return false
	}
	n, err := strconv.Atoi(digits)
	return err == nil && n > s.made
}

func (s *Simulator) makeUp(int) string {
	for {
		s.made++
		value := madePrefix + strconv.Itoa(s.made)
		if !s.sent[value] && !s.machine.isConstant(value) {
			return value
		}
	}
}
