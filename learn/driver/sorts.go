package driver

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/typo"
	"github.com/barsat/barsat/learn/driver/internal/document"
	"github.com/barsat/barsat/learn/driver/internal/reply"
	"github.com/barsat/barsat/learn/driver/internal/template"
)

// highNumbers is added to the number of a value that could otherwise be taken for a
// count, or for an id that the system hands out. The sum still fits 16 bits.
const highNumbers = 10_000

// A spelling is how the values of a sort are written: a number between two texts.
type spelling struct {
	prefix, suffix string
	offset         int
}

func defaultSpelling(sort string) spelling {
	if strings.TrimRight(sort, "0123456789") != sort {
		return spelling{prefix: sort + "_"}
	}
	return spelling{prefix: cmp.Or(sort, "v")}
}

func (s spelling) spell(n int) string { return s.prefix + strconv.Itoa(s.offset+n) + s.suffix }

// spells reports whether some number gives a value.
func (s spelling) spells(value string) bool {
	n, err := strconv.Atoi(strings.TrimSuffix(strings.TrimPrefix(value, s.prefix), s.suffix))
	return err == nil && n > s.offset && s.spell(n-s.offset) == value
}

// spellings has the spelling of each sort.
type spellings map[string]spelling

func (s spellings) spell(sort string, n int) string {
	if own, ok := s[sort]; ok {
		return own.spell(n)
	}
	return defaultSpelling(sort).spell(n)
}

func (r *specReader) addSort(sort string) {
	if _, known := r.spellings[sort]; !known {
		r.spellings[sort] = defaultSpelling(sort)
		r.sorts = append(r.sorts, sort)
	}
}

func (r *specReader) readSorts() {
	entries := r.entries(r.top["sorts"])
	declared := map[string]bool{}
	for _, entry := range entries {
		declared[lex.Canonical(entry.Key)] = true
	}
	undeclared := slices.DeleteFunc(slices.Clone(r.sorts), func(sort string) bool { return declared[sort] })
	for _, entry := range entries {
		r.readSort(entry, undeclared)
	}

	isMade := func(value string) bool { return r.rules.Made.SortOf(value) != "" }
	for sort, s := range r.spellings {
		if s.prefix+s.suffix == "" || isMade(s.spell(1)) && isMade(s.spell(highNumbers+1)) {
			s.offset = highNumbers
			r.spellings[sort] = s
		}
	}
}

// readSort reads a table under [sorts]. Its name may be a slip for an undeclared sort.
func (r *specReader) readSort(entry *document.Value, undeclared []string) {
	sort := lex.Canonical(entry.Key)
	if !template.IsName(sort) || sort == jobName || sort == reply.AnyText {
		r.fail(entry.KeyErrorf("%q cannot name a sort; use the name of a hole, such as key for {key}", sort))
	}
	fields := r.fields(entry, "made", "spell")
	// A sort that the system makes up need not be sent back.
	if _, taken := r.spellings[sort]; !taken && (fields["made"] == nil || typo.Nearest(sort, undeclared) != "") {
		fix := "delete it, or add the hole {" + sort + "} to an input"
		if len(undeclared) > 0 {
			fix = document.Suggest(sort, undeclared)
		}
		r.fail(entry.KeyErrorf("no input takes the sort %s; %s", sort, fix))
	}
	r.addSort(sort)
	if v := fields["made"]; v != nil {
		r.readMade(sort, v)
	}
	if v := fields["spell"]; v != nil {
		written := lex.Canonical(strings.TrimSpace(r.forAllJobs(v)))
		if strings.Count(written, reply.Placeholder) != 1 {
			r.fail(v.Errorf(`spell must have {} once, for the number, as in "user{}"`))
		}
		prefix, suffix, _ := strings.Cut(written, reply.Placeholder)
		r.spellings[sort] = spelling{prefix: prefix, suffix: suffix}
	}
}

func (r *specReader) readMade(sort string, v *document.Value) {
	// The pattern is of a value, so anchors mean its ends and not those of a reply.
	expression := strings.TrimPrefix(r.forAllJobs(v), "^")
	if !strings.HasSuffix(expression, `\$`) {
		expression = strings.TrimSuffix(expression, "$")
	}
	made := r.compile(v, expression)
	made.Longest()
	if made.MatchString("") {
		r.fail(v.Errorf("made matches the empty text; use + in place of *"))
	}
	for _, earlier := range r.rules.Made {
		if earlier.Regexp.String() == made.String() {
			r.fail(v.Errorf("the values of %s and %s look alike, so a reply cannot tell them apart; use one sort for both", earlier.Sort, sort))
		}
	}
	r.rules.Made = append(r.rules.Made, reply.Pattern{Sort: sort, Regexp: made})
}
