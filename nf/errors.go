package nf

import "fmt"

// MaxPlaces is the most letters or nodes in an input or a renaming.
const MaxPlaces = 10_000_000

// A SyntaxError says where a text is at fault, and why.
type SyntaxError struct {
	File         string // empty if the text came from no file
	Line, Column int    // from 1; columns count characters; 0 if unknown
	Cause        string // what is wrong and, where it is known, the fix
	Option       Option // the reader's option that would mend it, if there is one
}

// Error returns "file:line:column: cause", without the parts that are unknown.
func (e *SyntaxError) Error() string {
	where := e.File
	for _, n := range [...]int{e.Line, e.Column} {
		if n == 0 {
			break
		}
		if where != "" {
			where += ":"
		}
		where += fmt.Sprint(n)
	}
	if where == "" {
		return e.Cause + e.Option.hint()
	}
	return where + ": " + e.Cause + e.Option.hint()
}

// A Warning says what is doubtful, though the work goes on. It has the parts of a
// [SyntaxError], and its place is often unknown.
type Warning SyntaxError

// String words the warning as [SyntaxError.Error] does.
func (w Warning) String() string { return (*SyntaxError)(&w).Error() }

// An Option names a field of an options struct, such as "MaxNames". Errors carry
// it, so that a program can tell its own users how to set that field.
type Option string

// An OptionError says that an option is missing, or cannot have its value.
type OptionError struct {
	Option Option
	Cause  string
}

// Error gives the cause, and names the option.
func (e *OptionError) Error() string { return e.Cause + e.Option.hint() }

func (o Option) hint() string {
	if o == "" {
		return ""
	}
	return " (see the option " + string(o) + ")"
}

// A Resource is something that barsat sets a limit on.
type Resource string

// The resources, each named as a [LimitError] prints it.
const (
	Bytes   Resource = "bytes"
	Places  Resource = "letters or nodes"
	Letters Resource = "letters in an alphabet"
	States  Resource = "states"
	Rules   Resource = "transitions"
	Clauses Resource = "clauses"
	Queries Resource = "queries"
	Depth   Resource = "levels of nesting"
)

// A LimitError says that work stopped at a limit. The answer is then unknown,
// never no.
type LimitError struct {
	Resource Resource
	Max      int
	Detail   string // what was too large, or how far the work got; may be empty
}

// Error names the limit.
func (e *LimitError) Error() string {
	text := fmt.Sprintf("over the limit of %d %s", e.Max, e.Resource)
	if e.Detail != "" {
		text += ": " + e.Detail
	}
	return text
}

func tooLong(what string) error { return &LimitError{Places, MaxPlaces, what + " is too long"} }
