package driver_test

import (
	"container/list"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"testing"
	"time"

	lru "github.com/hashicorp/golang-lru/v2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/driver"
	"github.com/barsat/barsat/learn/machine"
	"github.com/barsat/barsat/nf"
)

type (
	Key    string
	Value  int
	Token  string
	Ticket uint8
)

func newCache() *lru.Cache[Key, Value] {
	cache, _ := lru.New[Key, Value](2)
	return cache
}

func fromType[T any](t *testing.T, create func() T, m driver.Methods) machine.Subject {
	t.Helper()
	subject, err := driver.FromType(create, m)
	require.NoError(t, err)
	return subject
}

func TestACacheGivesReadableOutputs(t *testing.T) {
	subject := fromType(t, newCache, driver.Methods{Inputs: []string{"Add", "Get", "Len", "Keys", "GetOldest", "Purge", "ContainsOrAdd"}})
	assert.Equal(t, ra.Input{Name: "Add", Sorts: []string{"key", "value"}}, subject.Inputs[0])
	s := startJob(t, subject, 0)
	for range 2 {
		expect(t, s, `Get(a) / false; Add(a, x) / false; Len / 1; Add(b, y) / false; Get(a) / true(x); Keys / "[{}, {}]"(b, a);
			GetOldest / true(b, y); ContainsOrAdd(a, y) / "true, false"; ContainsOrAdd(c, y) / "false, true"; Purge / ok;
			ContainsOrAdd(c, y) / "false, false"`)
	}
}

func TestAListHasHandles(t *testing.T) {
	subject := fromType(t, list.New, driver.Methods{
		Inputs: []string{"PushBack", "Front", "Remove"}, MadeUp: map[string]string{"PushBack": "element"},
	})
	assert.Equal(t, "element", subject.SortOf("element'1"))
	expect(t, startJob(t, subject, 0), `Front / nil; PushBack(a) / element(element'1); PushBack(b) / element(element'2);
		Remove(other) / nil; Remove(element'1) / value(a); Front / value(element'2)`)

	plain := fromType(t, list.New, driver.Methods{Inputs: []string{"PushBack"}})
	expect(t, startJob(t, plain, 0), `PushBack(a) / "[Value: {}]"(a)`)
}

func TestSortsCanBeNamed(t *testing.T) {
	subject := fromType(t, func() *sync.Map { return new(sync.Map) }, driver.Methods{Inputs: []string{"Store(key, value)", "Load(key)", "Swap"}})
	assert.Equal(t, []string{"key", "value"}, subject.Inputs[0].Sorts)
	assert.Equal(t, []string{"any", "any"}, subject.Inputs[2].Sorts)
	expect(t, startJob(t, subject, 0), "Load(k) / false; Store(k, v) / ok; Swap(k, w) / true(v); Load(k) / true(w)")
}

// A desk has a method of each awkward kind.
type desk struct {
	sessions map[Token]string
	tickets  Ticket
	closed   *int
}

type ring struct{ Next, Prev *ring }

func newDesk() *desk { return &desk{sessions: map[Token]string{}, closed: new(int)} }

func (d *desk) Login(_ context.Context, user string) (Token, error) {
	if user == "root" {
		return "", fmt.Errorf("%s may not log in", user)
	}
	token := Token(rand.Text())
	d.sessions[token] = user
	return token, nil
}

func (d *desk) Who(t Token, _ ...func()) ([]byte, error) {
	if user, ok := d.sessions[t]; ok {
		return []byte(user), nil
	}
	return nil, errors.New("denied")
}

func (d *desk) Take() Ticket               { d.tickets++; return d.tickets }
func (d *desk) Waiting() int               { return int(d.tickets) }
func (d *desk) Call(t Ticket) bool         { return t <= d.tickets }
func (d *desk) Sessions() map[Token]string { return d.sessions }
func (d *desk) Fail(n int64)               { panic(fmt.Sprintf("no desk %d", n)) }
func (d *desk) Echo(n ...int) int          { return n[0] }
func (d *desk) Block(ctx context.Context)  { <-ctx.Done() }
func (d *desk) Quit()                      { runtime.Goexit() }
func (d *desk) Weigh(float64)              {}
func (d *desk) Close() error               { *d.closed++; return nil }

func (d *desk) Ring() *ring {
	r := &ring{}
	r.Next, r.Prev = r, r
	return r
}

func TestMadeUpValuesErrorsAndPanicsAreOutputs(t *testing.T) {
	s := startJob(t, fromType(t, newDesk, driver.Methods{
		Inputs:    []string{"Login", "Who", "Take", "Waiting", "Call", "Sessions", "Fail", "Echo", "Ring"},
		MadeUp:    map[string]string{"Login": "token", "Take": "ticket"},
		Constants: []string{"root"},
	}), 0)
	expect(t, s, `Login(root) / "{} may not log in"(root); Login(u) / token(token'1); Who(token'1) / value(u); Who(t) / denied;
		Sessions / "[{}: {}]"(token'1, u)`)
	expect(t, s, `Take / ticket(ticket'1); Waiting / 1; Call(ticket'1) / true; Call(t) / false; Call(1) / true`)
	expect(t, s, `Fail(n) / "panic: no desk {}"(n); Echo(n) / value(n); Echo(7) / value(7)`)
	trace, err := play(t, s, "Ring")
	require.NoError(t, err)
	assert.Contains(t, trace[0].Output.Name, "[Next: [Next: ")
}

func TestAnInterfaceIsCalledAndClosed(t *testing.T) {
	type waiter interface{ Waiting() int }
	closed := 0
	s := startJob(t, fromType(t, func() waiter { return &desk{closed: &closed} }, driver.Methods{Inputs: []string{"Waiting"}}), 0)
	expect(t, s, "Waiting / 0")
	expect(t, s, "Waiting / 0")
	require.NoError(t, s.Close())
	assert.Equal(t, 2, closed)
}

func TestCodeThatDoesNotReturnGivesAnError(t *testing.T) {
	methods := driver.Methods{Inputs: []string{"Block", "Quit"}, Timeout: 200 * time.Millisecond}
	for _, c := range []struct {
		create      func() *desk
		input, want string
	}{
		{newDesk, "Block", "did not return from Block in 200ms"},
		{newDesk, "Quit", "ended its goroutine in Quit"},
		{newDesk, "Quit(a)", "no method among the inputs fits Quit(a)"},
		{func() *desk { panic("no wood") }, "Quit", "panicked in its constructor: no wood"},
		{func() *desk { return nil }, "Quit", "was created as nil"},
	} {
		_, err := play(t, startJob(t, fromType(t, c.create, methods), 0), c.input)
		assert.ErrorContains(t, err, c.want)
	}
}

func TestMethodsThatCannotBeUsedAreRefused(t *testing.T) {
	refused := func(want string, err error) {
		t.Helper()
		assert.ErrorContains(t, err, want)
		assert.ErrorAs(t, err, new(*nf.OptionError))
	}
	for want, m := range map[string]driver.Methods{
		"no method is named; use one of Block, Call": {},
		"did you mean Login?":                        {Inputs: []string{"Loginn"}},
		"named twice":                                {Inputs: []string{"Take", "Take"}},
		"write a name":                               {Inputs: []string{"Take("}},
		`as in "Who(token)"`:                         {Inputs: []string{"Who(a, b)"}},
		"a float64 cannot be a value":                {Inputs: []string{"Weigh"}},
		"Call must be one of the inputs, return":     {Inputs: []string{"Call"}, MadeUp: map[string]string{"Call": "x"}},
		`make it "token"`:                            {Inputs: []string{"Login", "Who"}, MadeUp: map[string]string{"Login": "session"}},
		"must be positive":                           {Inputs: []string{"Take"}, Timeout: -1},
	} {
		_, err := driver.FromType(newDesk, m)
		refused(want, err)
	}
	_, err := driver.FromType(list.New, driver.Methods{Inputs: []string{"PushBack", "Remove"}})
	refused(`which no method makes up; name one that does, with the sort "element"`, err)
	_, err = driver.FromType(func() desk { return desk{} }, driver.Methods{Inputs: []string{"Take"}})
	refused("it needs a pointer", err)
	_, err = driver.FromType[*desk](nil, driver.Methods{})
	assert.ErrorContains(t, err, "is nil")
}
