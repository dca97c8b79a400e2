package main

import (
	"testing"

	"github.com/spf13/pflag"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/promises"
)

func TestTheCommandsAndFlagsStay(t *testing.T) {
	var offered []string
	for _, c := range commands() {
		fs, _ := c.flags()
		fs.VisitAll(func(f *pflag.Flag) {
			value := ""
			if !isSwitch(f) {
				value = " VALUE"
			}
			offered = append(offered, c.name+" --"+f.Name+value)
			if f.Shorthand != "" {
				offered = append(offered, c.name+" -"+f.Shorthand+value)
			}
		})
	}
	require.NoError(t, promises.Check("testdata/flags.txt", offered, *update))
}
