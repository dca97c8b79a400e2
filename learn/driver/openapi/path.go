package openapi

import "strings"

// A path is a template such as /projects/{id}/tasks.
type path struct {
	literals   []string // one more than there are parameters
	parameters []pathParameter
	shape      string // the path with {} for each parameter, and no slash at its end
	collection string // the noun of its last segment, unless that has a parameter
}

type pathParameter struct {
	name       string
	prefix     string // the shape of the path before it
	collection string // the noun of the segment before it; in /repos/{owner}/{repo}, only repo has one
}

func splitPath(text string) (p path) {
	collection := ""
	for {
		literal, rest, _ := strings.Cut(text, "{")
		name, after, closed := strings.Cut(rest, "}")
		if !closed {
			break
		}
		if last := lastNoun(literal); last != "" {
			collection = last
		} else if len(p.parameters) > 0 {
			p.parameters[len(p.parameters)-1].collection = ""
		}
		p.literals = append(p.literals, literal)
		p.parameters = append(p.parameters, pathParameter{name, p.shape + literal, collection})
		p.shape += literal + "{}"
		text = after
	}
	p.literals = append(p.literals, text)
	p.shape = strings.TrimSuffix(p.shape+text, "/")
	if strings.Contains(text, "/") {
		p.collection = lastNoun(text)
	}
	return p
}

// lastNoun returns the noun of the last segment, without an extension.
func lastNoun(literal string) string {
	literal = strings.TrimSuffix(literal, "/")
	segment, _, _ := strings.Cut(literal[strings.LastIndex(literal, "/")+1:], ".")
	return noun(segment)
}

func (p path) endsInParameter() bool { return p.collection == "" && len(p.parameters) > 0 }
