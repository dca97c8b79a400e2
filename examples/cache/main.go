// Cache learns a Go type from its methods, and prints the model.
// docs/reference/drivers.md walks through it.
package main

import (
	"context"
	"fmt"
	"log"

	lru "github.com/hashicorp/golang-lru/v2"

	"github.com/barsat/barsat/learn/driver"
	"github.com/barsat/barsat/learn/machine"
)

func newCache() *lru.Cache[string, string] {
	cache, _ := lru.New[string, string](2) // it fails only for a size below 1
	return cache
}

func main() {
	subject, err := driver.FromType(newCache, driver.Methods{Inputs: []string{"Add(key, value)", "Get(key)"}})
	if err != nil {
		log.Fatal(err)
	}
	result, err := machine.Learn(context.Background(), subject, machine.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(result.Machine)
}
