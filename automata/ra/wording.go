package ra

import (
	"strconv"
	"strings"

	"github.com/barsat/barsat/internal/text/message"

	"github.com/barsat/barsat/internal/text/typo"
)

// suggest returns a question about the name that typed was meant to be, or else the fallback.
func suggest(typed string, names []string, fallback string) string {
	if meant := typo.Nearest(typed, names); meant != "" {
		return "did you mean " + spell(meant) + "?"
	}
	return fallback
}

func plural(n int, noun string) string { return message.Count(n, noun) }

// listSome spells the first few names.
func listSome(names []string) string {
	const most = 12
	if len(names) > most {
		return listSome(names[:most]) + " and " + strconv.Itoa(len(names)-most) + " more"
	}
	return strings.Join(each(names, spell), ", ")
}
