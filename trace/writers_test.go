package trace_test

import (
	"strings"

	"github.com/barsat/barsat/trace"
)

var (
	opKey   = trace.ReaderOptions{Event: "{op}({k})"}
	opByKey = trace.ReaderOptions{Event: "{op}", By: []string{"k"}}
)

func xesEvent(attributes string) string { return "<event>" + attributes + "</event>\n" }

func xesString(key, value string) string { return `<string key="` + key + `" value="` + value + `"/>` }

// writerCases has logs as real programs write them.
var writerCases = []readCase{
	{"json over lines", opKey, "[{\"op\": \"a\",\n  \"k\": 1},\n {\"op\":\n\"b\", \"k\": 2}, {\"op\":\"c\",\"k\":3}]", "1 f: a(1)\n3 f: b(2)\n4 f: c(3)\nend f"},
	{"json torn before a good record", opKey, "{\"op\":\"a\",\"k\":\n{\"op\":\"b\"}\n{\"op\":\"c\"}", "f:1:15: " + cutShort + "2 f: b\n3 f: c\nend f"},
	{"json broken once over lines", opKey, "{\n  \"op\": a,\n  \"in\": {\n    \"op\": \"no\"\n  }\n}\n{\"op\":\"b\"}",
		"f:2:9: the JSON is broken: invalid character 'a' at start of value\n7 f: b\nend f"},
	{"json with commas first", opKey, "[{\"op\":a}\n,{\"op\":\"b\"}\n]", "f:1:8: the JSON is broken: invalid character 'a' at start of value\n2 f: b\nend f"},
	{"docker compose", opKey, "Attaching to web-1\nweb-1  | {\"op\":\"a\",\"k\":1}\ndb-1   | ready {now}\nweb-1  | {\"op\":\"b\"} in 3ms\nweb-1  | {\"op\":,}",
		"2 f: a(1)\n4 f: b\nf:5:16: JSON allows no comma..."},
	{"json after a logger's prefix", opKey, "[10:00] INFO {\n  \"op\": \"a\"\n}\npanic in main() {\n[10:01] INFO {\"op\": \"b\"}", "1 f: a\n5 f: b\nend f\nskipped 1"},
	{"prefixed json with other fields", opKey, "web-1 | {\"verb\":\"a\",\"k\":1}", "f: no record has the field op; the log has the fields verb, k..."},
	{"a long banner", opKey, `a | {"x":"` + strings.Repeat("x", 5000) + `"}` + "\n" + `a | {"op":"a"}`, "2 f: a\nend f\nskipped 1"},
	{"steps that hold fields", trace.ReaderOptions{}, `f("a=b") / g("c=d")`, `1 f: f("a=b") / g("c=d")` + "\nend f"},
	{"json in a banner", opKey, "config: {\"port\":1}\nop=a", "2 f: a\nend f\nskipped 1"},
	{"json lists", opByKey, `{"op":"a","k":["x",7,"x",null]}` + "\n" + `{"op":"b","k":[]}` + "\n" + `{"op":"c","k":"[y]"}`, "1 x: a\n1 7: a\n3 [y]: c\nskipped 1"},
	{"json lists of objects", trace.ReaderOptions{Event: "{op}", By: []string{"shop", "items.#.id"}}, `{"op":"a","shop":[1,2],"items":[{"id":"x"},{"n":0},{"id":"é"}]}`,
		"1 1 x: a\n1 1 é: a\n1 2 x: a\n1 2 é: a"},

	{"slog", opKey, `msg="op=no \"k=0\"" op=a k="\x1b\a\U0001F600" could not finish op in time` + "\n" + `"a key"=1 "op"=b k="\ud83d\ude00\/"`,
		`1 f: a("\u001b\u0007😀")` + "\n" + `2 f: b("😀/")` + "\nend f"},
	{"klog", opKey, "I0301 10:00:00.1 7 a.go:1] \"Saw op=no\" op=\"a\" k=[1 2]\nE0301 1 b.go:2] \"Failed\" err=<\n\top=no\n\tk=0\n > op=\"b\" k={\"x\":\"} k=0\"}\nop=c k=<\nop=d",
		`1 f: a("[1 2]")` + "\n" + `2 f: b("{\"x\":\"} k=0\"}")` + "\n" + `6 f: c("<")` + "\n7 f: d\nend f"},
	{"single quotes", opKey, "op=a k='x y' msg='it's op=no'\n'tis 5\" k='z op=b msg='hi'", "1 f: a(\"x y\")\n2 f: b('z)\nend f"},
	{"klog's maps and pointers", opKey, "op=a k=map[x:1 y:2]\nop=b k=&{x 1} z=map[", `1 f: a("map[x:1 y:2]")` + "\n" + `2 f: b("&{x 1}")` + "\nend f"},
	{"python's escapes", opKey, `op=a k='\\n\n\'\xa0\d'`, `1 f: a("\\n\n'\u00a0\\d")` + "\nend f"},
	{"a key twice in json", opKey, `{"op":"a","k":1,"k":2}`, "1 f: a(2)\nend f\nwarning: f:1: the key k has two values..."},
	{"a key twice", opKey, "op=a retrying with op=b", "1 f: b\nend f\nwarning: f:1: the key op has two values..."},
	{"unknown escapes", opKey, `op=a k="C:\dir"`, `1 f: a("C:\\dir")` + "\nend f"},
	{"bare quotes within quotes", opKey, "op=a\n" + `msg="say "hi op=no"" op=b`, "1 f: a\nf:2:11: text follows a closing quote..."},

	{"zeek", trace.ReaderOptions{Event: "{op}({id.orig_h})", By: []string{"k"}},
		"#separator \\x09\n#set_separator\t;\n#unset_field\t-\n#fields\top\tk\tid.orig_h\n#types\tstring\tset[string]\taddr\n\"a\tC1;C\\x3b2\t-\nb\tC1\t\\x2d\n#close\t2026\n" +
			"#fields\tk\top\n#types\tstring\tstring\nC;3\tc\nC1\td\t1",
		"6 C1: \"\\\"a\"\n6 C;2: \"\\\"a\"\n7 C1: b(\"-\")\n11 C;3: c\nf:12: the row has 3 cells, and the line that names the fields has 2"},
	{"w3c", trace.ReaderOptions{Event: "{cs-method}({cs(Referer)})"},
		"#Software: IIS\n#Fields: date cs-method cs(Referer)\n2026-01-05 GET -\n2026-01-05 PUT \"a \"\"b\"\"\"\n2026-01-05\tPOST\tc d\n#Fields: cs-method x\nHEAD  \"1",
		"3 f: GET\n4 f: PUT(\"a \\\"b\\\"\")\n5 f: POST(\"c d\")\n7 f: HEAD\nend f"},
	{"zeek with commas", opKey, "#fields,op,k,n\na,1,2", "2 f: a(1)\nend f"},
	{"zeek with no template", trace.ReaderOptions{}, "#fields\tts\top\n1\ta", "f: say which step a record stands for, as in {op}({key}); the log has the fields ts, op..."},
	{"tsv with no quoting", opKey, "op\tk\na\t\"big\nb\t\"x\" y\nc\t5\"\nd\t\"last", "2 f: a(\"\\\"big\")\n3 f: b(\"\\\"x\\\" y\")\n4 f: c(\"5\\\"\")\n5 f: d(\"\\\"last\")\nend f"},
	{"tsv from a spreadsheet", opKey, "op\tk\na\t\"x\ny\"\nb\t\"z\t\"\"\"", "2 f: a(\"x\\ny\")\n4 f: b(\"z\\t\\\"\")\nend f"},
	{"csv that may have a stray quote", trace.ReaderOptions{Event: "{op}"}, "op,k\na,\"big\nb,x\nc,5\"", "2 f: a\nend f\nwarning: f:2: a quoted cell goes on over lines that look like rows..."},
	{"csv with no header", trace.ReaderOptions{Event: "{op}({k})", Columns: []string{"", " k", "op"}}, "Title\n1;x,y;a\n2;z;b", "f:1: the row has 1 cell for 3 columns\n2 f: a(\"x,y\")\n3 f: b(z)\nend f"},
	{"csv with no header, over lines", trace.ReaderOptions{Event: "{op}({k})", Columns: []string{"op", "k"}}, "a;\"x\ny\"", "1 f: a(\"x\\ny\")\nend f"},
	{"csv with a header after all", trace.ReaderOptions{Event: "{op}({k})", Columns: []string{"k", "op"}}, "k,op\n1,a", "2 f: a(1)\nend f"},
	{"wrong column", trace.ReaderOptions{Event: "{verb}", Columns: []string{"verbs"}}, "", "no column is named verb (is it verbs?) (see the option Columns)"},

	{"xes late attributes", trace.ReaderOptions{Event: "{op}({case:k})"},
		"<!DOCTYPE log>\n<log><trace>" + xesEvent(xesString("op", "a")) + xesString("concept:name", "c") + xesEvent(xesString("op", "b")) + xesString("k", "1") + "</trace></log>",
		"2 c: a(1)\n3 c: b(1)\nend c"},
	{"xes globals", trace.ReaderOptions{Event: "{op}({k}, {case:n}, {by})"},
		`<?xml version="1.1" encoding="ASCII"?><log><global>` + xesString("k", "any") + xesString("by", "__INVALID__") + `</global><global scope="trace">` + xesString("n", "0") +
			xesString("concept:name", "name") + "</global><trace>" + xesEvent(xesString("op", "a")) + xesEvent(xesString("op", "b")+xesString("k", "1")) + "</trace></log>",
		"1 #1: a(any, 0)\n2 #1: b(1, 0)\nend #1"},
	{"xes from pm4py", opKey, "<log><trace>" + xesEvent(xesString("op", "a")+`<float key="k" value="nan"/>`) + xesEvent(xesString("op", "b")+xesString("k", "&lt;NA&gt;")) +
		xesEvent(xesString("op", "c")+xesString("k", "nan")) + "</trace></log>", "1 #1: a\n2 #1: b\n3 #1: c(nan)\nend #1\nwarning: f:3: the string \"nan\" is read as a value..."},
	{"xes entities", opKey, `<!DOCTYPE log [<!ENTITY e "a">]><log>` + xesEvent(xesString("op", "&e;")) + "</log>", "1 f: \"&e;\"\nwarning: f:1: the entities..."},
	{"xes lists", opByKey, "<log><trace>" + xesEvent(`<list key="k"><values>`+xesString("i", "x")+xesString("op", "y")+"</values></list>"+xesString("op", "a")) + "</trace></log>", "1 x: a\n1 y: a"},
	{"xes with an end tag missing", opKey, "<log><trace><event>\n<event>", "f:2: this <event> is within another element; is an end tag missing before it?"},

	{"web page", trace.ReaderOptions{}, "\n <!DOCTYPE html>\n<p>Sign in", "f: this is a web page, not a log..."},
	{"web page for traces", trace.ReaderOptions{LogFormat: trace.Traces}, "<HTML><body>", "f: this is a web page, not a log..."},
	{"error from a store", trace.ReaderOptions{}, "<Error><Code>AccessDenied</Code></Error>", "f:1: this XML is no XES log: it starts with <Error>, not <log>"},

	{"traces", trace.ReaderOptions{LogFormat: trace.Traces}, "a é \n\n b\nc", "1 1: a\n1 1: é\nend 1\n3 3: b\nend 3\n4 4: c\nend 4"},
	{"actions", trace.ReaderOptions{Messages: []trace.Message{{Action: "in", Match: "Accepted"}}, Match: []string{`(?P<action>\w+)ed`}}, "Accepted\nclosed\nnoise",
		"1 f: in\n2 f: clos\nend f\nskipped 1"},
	{"empty action", opKey, "op=a k=1\nop= k=2\nop=", "1 f: a(1)\nend f\nskipped 2\nwarning: f:2: this record has values for a step but no action, so it is skipped"},
	{"empty value", trace.ReaderOptions{Event: "{op} / {r}({v})"}, "op=get r=ok v=\nop=put r=ok v=1\nop=get r=ok",
		"1 f: get / ok\n2 f: put / ok(1)\n3 f: get / ok\nend f\nwarning: f:1: ok has no v here, though it has at f:2;..."},
}
