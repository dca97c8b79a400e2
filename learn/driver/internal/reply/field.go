package reply

import (
	"net/url"
	"strings"

	"github.com/tidwall/gjson"
)

// A Path is where a reply has a text: in its JSON, or in a header.
type Path struct {
	JSON string // as gjson reads it; "" for a header

	Header        string // its canonical name
	Before, After string // the texts round the value; if both are "", it is all of the header
}

// An Item is a text at a path.
type Item struct {
	Text string
	At   int // its offset in the body, or in the header's lines; 0 if that is not known
}

// IsJSON reports whether a reply's body is JSON.
func (r Reply) IsJSON() bool { return gjson.Valid(r.Body) }

// Find returns what is at the path, and whether that is a list. Null, an empty text
// and a missing field are alike. The body must be JSON or empty.
func (p Path) Find(r Reply) (items []Item, isList bool) {
	if p.Header != "" {
		at := 0
		for _, line := range r.Header[p.Header] {
			if item := p.cut(line); item.Text != "" {
				items = append(items, Item{p.unescape(item.Text), at + item.At})
			}
			at += len(line + "\n")
		}
		return items, false
	}
	result := gjson.Get(r.Body, p.JSON)
	return appendItems(nil, result), result.IsArray()
}

// unescape undoes the escapes in a part of a URL, since a value that goes into a URL gets them again.
func (p Path) unescape(text string) string {
	isPartOfURL := p.Before != "" && (p.Header == "Location" || p.Header == "Content-Location")
	if plain, err := url.PathUnescape(text); isPartOfURL && err == nil {
		return plain
	}
	return text
}

func appendItems(items []Item, result gjson.Result) []Item {
	switch {
	case result.IsArray():
		for _, item := range result.Array() {
			items = appendItems(items, item)
		}
	case result.Type == gjson.String && result.Str != "":
		items = append(items, Item{result.Str, result.Index + len(`"`)})
	case result.Type != gjson.String && result.Type != gjson.Null:
		items = append(items, Item{result.Raw, result.Index}) // as written, since a float would round a long id
	}
	return items
}

// cut returns the value in a header: from the last Before, up to After or else to
// what ends a segment of a URL or a cookie.
func (p Path) cut(line string) Item {
	if p.After != "" {
		end := strings.LastIndex(line, p.After)
		if end < 0 {
			return Item{}
		}
		line = line[:end]
	}
	if p.Before == "" {
		return Item{Text: line}
	}
	for start := len(line); ; {
		if start = strings.LastIndex(line[:start], p.Before); start < 0 {
			return Item{}
		}
		value := line[start+len(p.Before):]
		if value = value[:strings.IndexAny(value+";", ";?#&")]; value != "" && isBoundary(line, start) {
			return Item{strings.TrimSuffix(value, "/"), start + len(p.Before)}
		}
	}
}
