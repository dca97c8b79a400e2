package driver

import (
	"errors"
	"sync"
)

// warnings has the topics that Options.Warn has been told of.
type warnings struct {
	mu   sync.Mutex
	told map[topic]bool
}

// A topic is what a warning is given once for: a kind of trouble at a place in the driver.
type topic struct {
	trouble trouble
	offset  int
}

type trouble uint8

const (
	failedReset trouble = iota
	failedCleanup
	unfinishedCleanup
	failedStop
	missingProgram
	missingField
	rateLimit
	alteredHeader
)

// about returns the topic of a trouble with a request.
func (t trouble) about(r *request) topic { return topic{t, r.text.at.Offset()} }

func (s setting) warn(t topic, warning *Error) {
	w := &s.shared.warnings
	w.mu.Lock()
	defer w.mu.Unlock()
	if s.Warn == nil || w.told[t] {
		return
	}
	if w.told == nil {
		w.told = map[topic]bool{}
	}
	w.told[t] = true
	_ = s.secrets().concealError(warning) // which it changes in place
	s.Warn(warning)
}

// asWarning hands an [*Error] to Options.Warn, if there is one, with words before its cause.
// It returns any other error.
func (s setting) asWarning(t trouble, lead string, err error) error {
	err = s.secrets().concealError(err)
	failure, ok := errors.AsType[*Error](err)
	if !ok {
		return err
	}
	failure.Cause = lead + failure.Cause
	if s.Warn == nil {
		return failure
	}
	s.warn(topic{trouble: t}, failure)
	return nil
}
