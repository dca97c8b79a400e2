package answers_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/barsat/barsat/learn/internal/answers"
)

func TestLifeOfAnAnswer(t *testing.T) {
	var table answers.Table[string, int]
	expect := func(key string, want int, answered, confirmed bool) {
		t.Helper()
		got, ok := table.Lookup(key)
		assert.Equal(t, want, got)
		assert.Equal(t, answered, ok)
		e, added := table.Find(key)
		assert.Equal(t, confirmed, added && table.Confirmed(e))
	}
	expect("a", 0, false, false)
	a, b := table.Add("a"), table.Add("b")
	assert.Equal(t, []answers.Entry{0, 1, 0}, []answers.Entry{a, b, table.Add("a")})
	assert.Equal(t, 2, table.Len())
	expect("a", 0, false, false)

	assert.True(t, table.Record(a, 7))
	assert.True(t, table.Record(a, 7))
	assert.False(t, table.Record(a, 8))
	assert.False(t, table.Confirm(a, 8))
	expect("a", 7, true, false)
	assert.True(t, table.Confirm(a, 7))
	expect("a", 7, true, true)

	assert.True(t, table.Confirm(b, 0))
	expect("b", 0, true, false)
	table.Overrule(b, 9)
	expect("b", 9, true, true)
}
