package driver

import (
	"encoding/base64"
	"encoding/hex"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/typo"
	"github.com/barsat/barsat/learn/driver/internal/document"
	"github.com/barsat/barsat/learn/driver/internal/names"
	"github.com/barsat/barsat/learn/driver/internal/reply"
)

// encodings are the ways to send a value, by the word that encode takes.
var encodings = map[string]func([]byte) string{
	"base64": base64.StdEncoding.EncodeToString, "base64url": base64.RawURLEncoding.EncodeToString, "hex": hex.EncodeToString,
}

func (s *spec) spell(sort string, n int) string { return s.sorts.Get(sort).Spell(n) }

// sortOf returns the sort of a value that the system made up, by its name in a trace.
func (s *spec) sortOf(name string) string {
	if sort := s.sorts.Of(name); sort != "" {
		return sort
	}
	return s.rules.Made.SortOf(name)
}

func (r *specReader) addSort(name string) names.Sort {
	if _, known := r.sorts[name]; !known {
		r.sorts[name] = r.sorts.Get(name)
		r.sortOrder = append(r.sortOrder, name)
	}
	return r.sorts[name]
}

func isSlip(name string, others []string) bool { return typo.Nearest(name, others) != "" }

func (r *specReader) readSorts() {
	entries := r.entries(r.top["sorts"])
	declared := map[string]bool{}
	for _, entry := range entries {
		declared[lex.Canonical(entry.Key)] = true
	}
	undeclared := slices.DeleteFunc(slices.Clone(r.sortOrder), func(sort string) bool { return declared[sort] })
	cleanups := make([]*document.Value, len(entries))
	for i, entry := range entries {
		cleanups[i] = r.readSort(entry, undeclared)
	}
	for i, entry := range entries { // a cleanup may name a later sort
		r.readCleanups(lex.Canonical(entry.Key), cleanups[i])
	}

	isMade := func(value string) bool { return r.rules.Made.SortOf(value) != "" }
	for name, sort := range r.sorts {
		if sort.IsNumber() || isMade(sort.Spell(1)) && isMade(sort.Raised().Spell(1)) {
			sort.Spelling = sort.Raised()
			r.sorts[name] = sort
		}
	}
	if r.reset.isolates {
		r.rules.Foreign = r.sorts.UniquePatterns(r.sortOrder)
	}
}

// readSort reads a table under [sorts], but for its cleanup. Its name may be a slip for an undeclared sort.
func (r *specReader) readSort(entry *document.Value, undeclared []string) (cleanup *document.Value) {
	name := lex.Canonical(entry.Key)
	if !isSortName(name) {
		r.fail(entry.KeyErrorf("%q cannot name a sort; use the name of a hole, such as key for {key}", name))
	}
	fields := r.fields(entry, "made", "spell", "encode", "max", "cleanup")
	// A sort that the system makes up need not be sent back.
	if _, taken := r.sorts[name]; !taken && (fields["made"] == nil || isSlip(name, undeclared)) {
		fix := "delete it, or add the hole {" + name + "} to an input"
		if len(undeclared) > 0 {
			fix = document.Suggest(name, undeclared)
		}
		r.fail(entry.KeyErrorf("no input takes the sort %s; %s", name, fix))
	}
	sort := r.addSort(name)
	if v := fields["made"]; v != nil {
		r.readMade(name, v)
	}
	if v := fields["spell"]; v != nil {
		sort.Spelling = r.spelling(v)
	}
	if v := fields["encode"]; v != nil {
		sort.Encoding = r.choice(v, "base64", "base64url", "hex")
		encode := encodings[sort.Encoding]
		sort.Encode = func(text string) string { return encode([]byte(text)) }
	}
	if v := fields["max"]; v != nil {
		r.maxValues[name] = r.int(v, 1, math.MaxInt16)
	}
	r.sorts[name] = sort
	return fields["cleanup"]
}

// numberHoleInSpell matches {}, and {:05} for five digits.
const numberHoleInSpell = `\{(?::0(\d+)d?)?\}`

func (r *specReader) spelling(v *document.Value) names.Spelling {
	written := lex.Canonical(strings.TrimSpace(r.forAllJobs(v)))
	holes := regexp.MustCompile(numberHoleInSpell).FindAllStringSubmatchIndex(written, -1)
	if len(holes) != 1 {
		r.fail(v.Errorf(`spell must have {} once, for the number, as in "user{}", or {:05} for one of five digits`))
		return names.Spelling{}
	}
	hole := holes[0]
	s := names.Spelling{Prefix: written[:hole[0]], Suffix: written[hole[1]:]}
	if hole[2] >= 0 {
		var err error
		if s.Width, err = strconv.Atoi(written[hole[2]:hole[3]]); err != nil || s.Width < 1 || s.Width > names.MaxWidth {
			r.fail(v.Errorf("the number in spell must have from 1 to %d digits", names.MaxWidth))
			s.Width = 0
		}
	}
	return s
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
			r.fail(v.Errorf("the values of %s and %s look alike, so a reply cannot tell them apart; use one sort for both, or find them with fields", earlier.Sort, sort))
		}
	}
	r.rules.Made = append(r.rules.Made, reply.Pattern{Sort: sort, Regexp: made})
}
