package main

import (
	"cmp"
	"strings"
	"unicode"

	"github.com/barsat/barsat/learn/driver"
)

// transcript returns what was sent, after >, and what was received, after <.
func transcript(r *driver.Recording) []string {
	var rows []string
	add := func(sign, text string) {
		for row := range strings.Lines(text) {
			rows = append(rows, sign+" "+strings.Map(visible, strings.TrimRight(row, "\r\n")))
		}
	}
	for _, e := range r.Exchanges {
		add(">", e.Sent)
		add("<", cmp.Or(e.Received, "(nothing)"))
	}
	return rows
}

// visible keeps a system's reply from steering the terminal.
func visible(r rune) rune {
	if unicode.IsControl(r) && r != '\t' {
		return unicode.ReplacementChar
	}
	return r
}

type jsonExchange struct {
	Step     string `json:"step"`
	Sent     string `json:"sent"`
	Received string `json:"received"`
}

func jsonExchanges(r *driver.Recording) []jsonExchange {
	var list []jsonExchange
	for _, e := range r.Exchanges {
		list = append(list, jsonExchange{e.Step.String(), e.Sent, e.Received})
	}
	return list
}
