package format_test

import (
	"io/fs"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/unicode/norm"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/nf"
)

const (
	buchiHeader = "HOA: v1\nStart: 0\nAP: 2 \"b\" \"a\"\nAcceptance: 1 Inf(0)\n--BODY--\n"
	startArrow  = "digraph {\ni [shape=point]; i -> p;\n"
	finalP      = startArrow + "p [shape=doublecircle]\n"
)

var readable = []struct{ name, text, want string }{
	{"bar", "initial: p\nfinal: q\np |a -> q\n", "word [p] [q] p-|a-q"},
	{"bar lines in any order", "p a, é -> q # note\nFINAL : q\n\nInitial: p, q\nKind: Büchi", "lasso [p q] [q] p-a-q p-é-q"},
	{"bar quoted names", `initial: "p: 1"` + "\nfinal:\n" + `"p: 1" "#", |"a\"#" -> "->"`, `word ["p: 1"] [] "p: 1"-"#"-"->" "p: 1"-|"a\"#"-"->"`},
	{"bar states named as keywords", "initial: final\nfinal: kind\nfinal input->kind", "word [final] [kind] final-input-kind"},
	{"bar state named as a graph", "graph a -> Ops\ninitial: graph\nfinal:", "word [graph] [] graph-a-Ops"},
	{"bar tree", "|a.f(p, q) → r\nc() -> p\na.c -> q\nfinal: r\nkind: tree", "tree [r] [] p-_.c- q-a.c- r-|a.f-p,q"},
	{"bar regex", "regex: (put |a get a)*", "word [q0] [q0] q0-put-q1 q1-|a-q2 q2-get-q3 q3-a-q0"},
	{"bar regex shows its kind", "regex: |a (a)^ω", "lasso [q0] [q1] q0-|a-q1 q1-a-q1"},

	{"json", `{"transitions":[[1,"|a","1"],["1","\u00e9",-2]],"final":[-2],"initial":[1],"kind":"buchi"}`, `lasso [1] ["-2"] 1-|a-1 1-é-"-2"`},
	{"json nulls", `{"kind":null,"alphabet":null,"initial":[""],"final":null,"transitions":null}`, `word [""] [] `},
	{"json tree shows its kind", `{"final":["r"],"transitions":[[["p","p"],"|a.f","r"],[[],"c","p"]]}`, "tree [r] [] p-_.c- r-|a.f-p,p"},
	{"json regex", `{"regex":"a*"}`, "word [q0] [q0] q0-a-q0"},

	{"dot from LearnLib", "digraph g {\ns0 [shape=\"circle\" label=\"0\"];\ns1 [shape=\"doublecircle\" label=\"1\"];\ns0 -> s1 [label=\"|a\"];\n__start0 [label=\"\" shape=\"none\"];\n__start0 -> s0;\n}", "word [s0] [s1] s0-|a-s1"},
	{"dot defaults hold from the first mention", "/* a */ // b\nDigraph{I; p; node [shape=doublecircle]; p q, r; I -> p [label=\"\"]; p -> q [label=0]} // end", "word [p] [q r] p-0-q"},
	{"dot defaults end with their subgraph", startArrow + "{node [peripheries=2]; edge [label=a]; p -> q}\nq -> r [label=b]}", "word [p] [q] p-a-q q-b-r"},
	{"dot chains and sets", finalP + "p -> {q r} -> s:n [label=é]}", "word [p] [p] p-é-q p-é-r q-é-s r-é-s"},
	{"dot commas", finalP + `p -> p [label="a, |b,\nACK(x,y) "]; p -> q [label=","]; q -> q [label="(,)"]}`, `word [p] [p] p-","-q p-"ACK(x,y)"-p p-a-p p-|b-p q-"("-q q-")"-q`},
	{"dot inner quotes", finalP + `p -> p [label="\"a, b\", |\"c/d\""]}`, `word [p] [p] p-"a, b"-p p-|"c/d"-p`},
	{"dot slash in one letter", finalP + `p -> p [label="GET /"]; p -> q [label=a]}`, `word [p] [p] p-"GET /"-p p-a-q`},
	{"dot HTML and entities", finalP + `p -> p [label=<<b>a</b><sub>1</sub>, &lt;>]; p -> q [label="&lt"]}`, `word [p] [p] p-"&lt"-q p-"<"-p p-a1-p`},
	{"dot escapes", finalP + `p -> q [label="\|a, \H\T, b\\c\l"]}`, `word [p] [p] p-"b\\c"-q p-qp-q p-|a-q`},
	{"dot lists of nodes", finalP + "q, r [shape=doublecircle]; p -> q, r [headlabel=a] }", "word [p] [p q r] p-a-q p-a-r"},
	{"dot subgraph names are local", finalP + "subgraph u { subgraph x { node [shape=doublecircle] } } subgraph x { r } }", "word [p] [p] "},
	{"dot subgraph opened again", finalP + "subgraph x { q } node [shape=doublecircle]; p -> subgraph x { r } [label=a] }", "word [p] [p r] p-a-q p-a-r"},
	{"dot edge named again", finalP + "p -> q [key=1 label=a]; p -> q [key=2 label=b]; p -> q [key=1 style=invis] }", "word [p] [p] p-b-q"},
	{"dot start arrow with ε", "digraph { i [shape=none]; i -> p [label=ε]; p [peripheries=2] }", "word [p] [p] "},
	{"dot declared letters", finalP + `barsat_alphabet="eps \"a-z\""; p -> q [label="eps, a-z"] }`, `word [p] [p] p-"a-z"-q p-eps-q`},
	{"dot ordinary letters", finalP + `p -> p [label="log-in, SYN+ACK, pop, *p"]; p -> q [label="+"] }`, `word [p] [p] p-"*p"-p p-"+"-q p-"SYN+ACK"-p p-"log-in"-p p-pop-p`},
	{"dot joined strings", finalP + "\"p\" -> p [label=\"a\" + \"b\" +\n \"c\\\nd\"]}", "word [p] [p] p-abcd-p"},
	{"dot layout tricks", finalP + "p -> q [label=a dir=back]; p -> r [style=invis]; p -> s [xlabel=b dir=both]}", "word [p] [p] p-b-s q-a-p s-b-p"},
	{"dot start arrows", "strict digraph { node [shape=doublecircle]; f [style=invisible]; f -> p; f -> q; p -> q [label=a] }", "word [p q] [p q] p-a-q"},

	{"ba", "[0]\na,[1]->[0]\n|a, [0] -> [1 é]\n[1]\n", `lasso ["[0]"] ["[1]"] "[0]"-|a-"[1 é]" "[1]"-a-"[0]"`},
	{"ba without initial and final", "some x,q->p\n#,p->p", `lasso [q] [p q] p-"#"-p q-"some x"-p`},
	{"ba with comments", "# a, b\n// d\n{},p->q\nq", `lasso [p] [q] p-"{}"-q`},

	{"hoa", buchiHeader + "State: 0 \"é\" {0} [0&1 | !0&!1] 1 [f] 0 State: 1 [!(1|!0)] 0\n--END--", `lasso [é] [é] 1-b-é é-"a&b"-1 é-"{}"-1`},
	{"hoa implicit labels", buchiHeader + "State: 0 {0} 0 1 2 3 --END--", `lasso [0] [0] 0-"a&b"-3 0-"{}"-0 0-a-2 0-b-1`},
	{"hoa state labels", buchiHeader + "State: [0&!1] 0 { 0 } 0 1 --END--", "lasso [0] [0] 0-b-0 0-b-1"},
	{"hoa marks on edges", buchiHeader + "State: 0 [0&!1] 0 {0} [!0&1] 0 --END--", "lasso [0] [0_1] 0-a-0 0-b-0_1 0_1-a-0 0_1-b-0_1"},
	{"hoa header in any order", "/* a /* b */ c */ HOA: v1 Alias: @0 0 & !1 Alias: @b !@0 & 1 & !0 tool: \"x\" \"1\" Acceptance: 0 t Start: 1 Start: 0 x-y: 1 t AP: 2 \"|a\" \"a\" --BODY-- State: 1 [@0] 0 [@b] 1 --END--", "lasso [0 1] [0 1] 1-a-1 1-|a-0"},
	{"hoa equal state names", buchiHeader + `State: 0 "p" [0&!1] 1 State: 1 "p" {0} --END--`, "lasso [p] [p_1] p-b-p_1"},
	{"hoa odd aliases", `HOA: v1 Start: 0 Alias: @-x- 0 AP: 1 "a" Alias: @t !@-x- Acceptance: 0 t --BODY-- State: 0 [@-x-] 0 [@t] 1 --END--`, `lasso [0] [0 1] 0-"{}"-1 0-a-0`},
	{"hoa never", "HOA: v1 Start: 0 Acceptance: 0 f --BODY-- State: 0 [t] 0 --END--", `lasso [0] [] 0-"{}"-0`},

	{"timbuk", "Ops f:0 c:0 c:0\n\nAutomaton 200\nStates p:0 é:0\nFinal States é \nTransitions \nf(p, p) -> é\nc() -> p\n|a.g(p)->p\n\n", "tree [é] [] p-_.c- p-|a.g-p é-_.f-p,p"},
	{"timbuk arities on states", "Ops q:2\nStates q:1 p:3\nFinal States q:1\nTransitions\nc -> p:3\nq(p,p)->q", "tree [q] [] p-_.c- q-_.q-p,p"},
	{"timbuk empty", "Ops\nAutomaton A\nStates\nFinal States\nTransitions\n", "tree [] [] "},
	{"timbuk keywords in any case", "(* a *)\nops\nautomaton A\nstates final\nfinal states final\ntransitions\n# b\n+ -> final", `tree [final] [] final-_."+"-`},
}

func saveAsUTF16(text string) string {
	var b strings.Builder
	for _, unit := range utf16.Encode([]rune("\uFEFF" + text)) {
		b.Write([]byte{byte(unit), byte(unit >> 8)})
	}
	return b.String()
}

func TestRead(t *testing.T) {
	saved := map[string]func(string) string{
		"clean":       func(s string) string { return s },
		"CRLF":        func(s string) string { return strings.ReplaceAll(s, "\n", "\r\n") },
		"CR":          func(s string) string { return strings.ReplaceAll(s, "\n", "\r") },
		"BOM":         func(s string) string { return "\uFEFF" + s },
		"blank lines": func(s string) string { return "\n \t\n" + s + "\n\t\n" },
		"NFD":         norm.NFD.String,
		"UTF-16":      saveAsUTF16,
	}
	for _, c := range readable {
		t.Run(c.name, func(t *testing.T) {
			for how, save := range saved {
				f := parse(t, save(c.text))
				assert.Equal(t, c.want, describe(f.Automaton), how)
				assert.Empty(t, f.Warnings, how)
			}
		})
	}
}

var faulty = []struct{ text, where, cause string }{
	{" \n", "f", "empty"},
	{"initial: p\n\x00", "f:2:1", "binary"},
	{"initial: \xe9", "f:1:10", "UTF-8"},
	{"\xff\xfea\x00\x00\xd8", "f:1:2", "UTF-8"},
	{"```json\n{}\n```", "f:1:1", "Markdown"},
	{"// a\n{\"regex\":\"a\"}", "f:1:1", "no comments"},
	{"initial: p\np ∣a -> q", "f:2:3", "only looks like |"},
	{"initial: p\np a –> q", "f:2:5", "only looks like -"},
	{"initial: “p”", "f:1:10", `only looks like "`},
	{"{“initial”: []}", "f:1:2", `only looks like "`},
	{`{"transitions":[["p","∣a","q"]]}`, "f:1:23", "only looks like |"},
	{finalP + "p –> q }", "f:4:4", "only looks like -"},
	{"a,p->q\nb,q→p", "f:2:1", "only looks like ->"},
	{"HOA: v1 AP: 1 “a”", "f:1:15", `only looks like "`},
	{buchiHeader + "State: 0 [0∣1] 0", "f:6:12", "only looks like |"},
	{"Ops\nFinal States\nTransitions\nc → p", "f:4:3", "only looks like ->"},
	{"hello", "f:1:6", "expected a letter"},

	{"inittial: p\np a, b -> q", "f:1:1", "did you mean initial?"},
	{"initial: p\naccepting: p", "f:2:1", "the keywords are"},
	{"final: p\np a -> p", "f:1:1", "no initial state"},
	{"initial: é\né b -> é\nalphabet: a", "f:2:3", "not in the declared alphabet"},
	{"initial: p\np a b -> q", "f:2:5", "comma"},
	{"initial: p\np a -> q r", "f:2:10", "the end of the line"},
	{"initial: p\np -> q", "f:2:3", "expected a letter"},
	{"initial: p\np ε -> q", "f:2:3", "ε-transitions"},
	{"initial: \"p\nfinal: q\"", "f:1:10", "never closed"},
	{"final: q\na.c -> q", "f:2:1", "kind: tree"},
	{"kind: tree\ninitial: p", "f:2:1", "no initial states"},
	{"kind: tree\nf(p) -> p\na.f -> p", "f:3:1", "arity 0 here and 1 before"},
	{"kind: rabin", "f:1:7", "nfa, buchi or tree"},
	{"kind: nfa\nkind: buchi", "f:2:1", "second kind:"},
	{"kind: timed\nclock: x\nversion: 2", "f:3:10", "newer barsat"},
	{"initial: p\nmax-names: many", "f:2:12", "whole number"},
	{"initial: p\ninput: é b|c", "f:2:11", "compact notation"},
	{"regex: a\ninitial: p", "f:2:1", "in place of states"},
	{"regex: a +", "f:1:11", "+ is union"},
	{"regex: a | b", "f:1:11", "union is written +"},
	{"regex: (a", "f:1:10", "closing bracket"},
	{"regex: (a)^w b", "f:1:14", "nothing can follow"},
	{"regex: ((a)^w)*", "f:1:15", "nothing can follow"},
	{"regex: (a)^w + b", "f:1:16", "all branches"},
	{"kind: buchi\nregex: a*", "f:2:8", "must end in"},
	{"kind: nfa\nregex: (a)^w", "f:2:8", "kind buchi"},
	{"alphabet: a\nregex: a b", "f:2:10", "not in the declared alphabet"},

	{"{\n\"initial\": [\"p\",]}", "f:2:16", "no comma before ]"},
	{`{"initial":["p"],"finals":["p"],"transitions":[]}`, "f:1:18", `did you mean "final"?`},
	{`{"initial":["p"],"accepting":["p"],"transitions":[]}`, "f:1:18", `no field "final"`},
	{`{"initial":["p"],"initial":["q"]}`, "f:1:18", "second"},
	{`{"initial":[1.0]}`, "f:1:13", "whole numbers"},
	{`{"initial":"p"}`, "f:1:12", "an array of states"},
	{`{"initial":["\ud800"]}`, "f:1:13", "surrogate"},
	{`{"initial":["p`, "f:1:15", "not closed"},
	{`{"final":[],"transitions":[]}`, "f:1:1", "no initial state"},
	{`{"transitions":[["p","a b","q"]]}`, "f:1:23", "not one letter"},
	{`{"transitions":[["p","","q"]]}`, "f:1:23", "ε-transitions"},
	{`{"transitions":[["p","a"]]}`, "f:1:25", "a comma and a state"},
	{`{"transitions":[["p","a","q","r"]]}`, "f:1:30", "three parts"},
	{`{"transitions":[[[],"c","p"],["p","a","q"]]}`, "f:1:31", "cannot be mixed"},
	{`{"kind":"nfa","final":[],"transitions":[[[],"c","p"]]}`, "f:1:42", "kind is nfa"},
	{`{"kind":"tree","final":[],"transitions":[["p","a","q"]]}`, "f:1:43", "children's states"},
	{`{"alphabet":[],"initial":[0],"final":[],"transitions":[[0,"a",0]]}`, "f:1:60", "not in the declared alphabet"},
	{`{"kind":"timed","version":2}`, "f:1:27", "newer barsat"},
	{`{"regex":"a"} {"regex":"b"}`, "f:1:15", "a batch"},
	{`{"x":tru}`, "f:1:9", "literal true"},

	{"digraph { p -> q [label=a] }", "f", "marks no initial state"},
	{startArrow + `p -> p [label="coin/ beep"] }`, "f:3:15", "Mealy"},
	{finalP + `p -> p [label="ACK(a,b)/RST"] }`, "f:4:15", "Mealy"},
	{startArrow + `p -> p [label=<<table><tr><td>a</td><td>/</td><td>b</td></tr></table>>] }`, "f:3:15", "Mealy"},
	{finalP + `q [shape=record label="{ q | beep }"]; p -> q [label=a] }`, "f:2:23", "Moore"},
	{startArrow + `p [label="0 / beep"]; p -> p [label=a] }`, "f:3:10", "Moore"},
	{finalP + `p -> q [label="!a & b"] }`, "f:4:15", "HOA"},
	{finalP + `p -> q [label="0 1\nX,X"] }`, "f:4:15", "several lines"},
	{finalP + `p -> q [label="a,"] }`, "f:4:15", "empty letter"},
	{finalP + "p -> 2q [label=a] }", "f:4:6", "two names"},
	{finalP + "p -- q [label=a] }", "f:4:3", "no direction"},
	{finalP + "\tp -> [label=a] }", "f:4:7", "not DOT"},
	{finalP + "} digraph {}", "f:4:3", "second graph"},
	{"graph { p -- q }", "f:1:1", "undirected"},
	{"strict " + finalP + "p -> p [label=a]; p -> p [label=b] }", "f:4:19", "strict"},
	{"digraph MONA_DFA { init -> 0; 0 -> 0 [label=X] }", "f", "MONA"},
	{`digraph { label="[Büchi]" labelloc="t" I [style=invis] I -> 0 0 -> 0 [label="!a"] }`, "f", "Spot"},
	{"digraph { barsat_kind=tree }", "f", "not read"},

	{"a,p->q\nb,c,p->q", "f:2:1", "one comma"},
	{"a,p->q\np->q", "f:2:1", "one comma"},
	{"a,p->q\n p, q", "f:2:2", "no comma"},
	{"p\nq\na,p->q", "f:2:1", "one initial state"},
	{"ε,p->q", "f:1:1", "ε-transitions"},

	{"HOA: v2", "f:1:6", "v1"},
	{"HOA: v1 Acceptance: 2 (Fin(0) & Inf(1))", "f:1:24", "acceptance with Fin"},
	{"HOA: v1 Acceptance: 2 (Inf(0) | Inf(1))", "f:1:31", "acceptance with a disjunction"},
	{"HOA: v1 Acceptance: 1 Inf(1)", "f:1:27", "below 1"},
	{"HOA: v1 Start: 0&1", "f:1:17", "alternating"},
	{"HOA: v1 --BODY-- --END--", "f:1:17", "no Acceptance:"},
	{`HOA: v1 AP: 2 "a" --BODY--`, "f:1:19", "exactly its 2"},
	{`HOA: v1 AP: 2 "a" "a"`, "f:1:19", "twice"},
	{"HOA: v1 /* /* */", "f:1:9", "never closed"},
	{"HOA: v1 Start: 1 States: 1 Acceptance: 0 t --BODY-- --END--", "f", "States: is 1"},
	{`HOA: v1 AP: 3 "a" "b" "a&b" Acceptance: 0 t --BODY-- State: 0 [t] 0 --END--`, "f:1:63", "two valuations"},
	{buchiHeader + "State: 0 [t] 0&1", "f:6:15", "alternating"},
	{buchiHeader + "State: 0 [2] 0", "f:6:11", "no proposition 2"},
	{buchiHeader + "State: 0 [@a] 0", "f:6:11", "not defined"},
	{buchiHeader + "State: 0 0 0 0 --END--", "f:6:7", "2^2 valuations"},
	{buchiHeader + "State: [t] 0 [t] 0", "f:6:14", "keep one"},
	{buchiHeader + "State: 0 State: 0", "f:6:16", "twice"},
	{buchiHeader + "State: 0 [t] 0", "f:6:15", "--END--"},
	{buchiHeader + "State: 0 --ABORT--", "f:6:10", "gave up"},
	{buchiHeader + "--END-- HOA: v1", "f:6:9", "one automaton"},

	{"Ops\nAutomaton A\nStates p\nFinal States p", "f:4:15", "Transitions"},
	{"Ops\nAutomaton A\nStates p\nTransitions\nc -> p", "f:4:12", "Final States"},
	{"Ops\nFinal States q\nTransitions\nc -> p\np -> q", "f:5:1", "ε-rules"},
	{"Ops\nFinal States\nTransitions\nf(p) -> p\nf -> p", "f:5:1", "arity"},
	{"Ops\nFinal States\nTransitions\nf(g(p)) -> p", "f:4:4", "closing bracket"},
	{"Ops\nFinal States\nTransitions\nAutomaton B", "f:4:1", "one automaton"},
}

func TestFaultsNameTheirPlaceAndCause(t *testing.T) {
	for _, c := range faulty {
		_, err := format.Parse([]byte(c.text), format.Options{Name: "f"})
		var fault *nf.SyntaxError
		if assert.ErrorAs(t, err, &fault, c.text) {
			assert.True(t, strings.HasPrefix(err.Error(), c.where+": "+fault.Cause), "%s\n%v", c.text, err)
			assert.Contains(t, fault.Cause, c.cause, c.text)
		}
	}
}

func TestOptions(t *testing.T) {
	word, lasso := nf.Word, nf.Lasso
	const bare = `digraph { s0 [label=idle]; s0 -> s1 [label=a] }`
	const unmarked = `digraph { s0 [label=idle peripheries=2]; s0 -> s1 [label=a] }`
	for _, c := range []struct {
		text    string
		options format.Options
		want    string // the automaton, or part of the error
	}{
		{"a,p->p", format.Options{Kind: &word}, "word [p] [p] p-a-p"},
		{finalP + "}", format.Options{Kind: &lasso}, "lasso [p] [p] "},
		{"initial: p", format.Options{Kind: &lasso}, "lasso [p] [] "},
		{"kind: nfa\ninitial: p", format.Options{Kind: &lasso}, "the option Kind"},
		{buchiHeader + "--END--", format.Options{Kind: &word}, "the option Kind"},
		{unmarked, format.Options{Initial: []string{"idle", "s1"}}, "word [s0 s1] [s0] s0-a-s1"},
		{unmarked, format.Options{Initial: []string{"s2"}}, "names no one state"},
		{unmarked, format.Options{}, "the option Initial"},
		{unmarked, format.Options{Initial: []string{"s0"}, Final: []string{"s1"}}, "word [s0] [s0] s0-a-s1"},
		{bare, format.Options{Initial: []string{"s0"}, Final: []string{"idle", "s1"}}, "word [s0] [s0 s1] s0-a-s1"},
		{bare, format.Options{Initial: []string{"s0"}, Final: []string{"s2"}}, "the option Final"},
		{"p\nq", format.Options{Format: format.BA}, "lasso [p] [q] "},
		{"p\nq", format.Options{Name: "a.ba"}, "lasso [p] [q] "},
		{"p a, b -> q", format.Options{Name: "a.bar"}, "no initial state"},
		{"initial: p", format.Options{Name: "a.dot"}, "word [p] [] "},
		{"initial: p", format.Options{Format: format.JSON}, "expected an automaton"},
		{"alphabet: a|ab\nregex: b|aa*", format.Options{Notation: nf.Compact}, "word [q0] [q2] q0-b-q1 q1-|a-q2 q2-a-q2"},
		{"alphabet: put\ninitial: p\np put -> p", format.Options{Notation: nf.Compact}, "word [p] [] p-put-p"},
	} {
		if f, err := format.Read(strings.NewReader(c.text), c.options); err != nil {
			assert.ErrorContains(t, err, c.want)
		} else {
			assert.Equal(t, c.want, describe(f.Automaton))
		}
	}
	f, err := format.Parse([]byte("regex: a\ninput: ba|bab"), format.Options{Notation: nf.Compact})
	require.NoError(t, err)
	assert.Equal(t, "b a |b a b", f.Inputs[0].String())

	_, err = format.ReadFile("testdata/none", format.Options{})
	assert.ErrorIs(t, err, fs.ErrNotExist)
}
