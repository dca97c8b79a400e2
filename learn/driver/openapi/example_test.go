package openapi_test

import (
	"fmt"
	"log"
	"os"

	"github.com/barsat/barsat/learn/driver/openapi"
)

func ExampleConvert() {
	description, err := os.Open("../../../examples/library/openapi.yaml")
	if err != nil {
		log.Fatal(err)
	}
	d, err := openapi.Convert(description, openapi.Options{URL: "http://127.0.0.1:8080"})
	description.Close()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(d.Inputs) // d.Text is for driver.Parse, or for a file
	// Output: [addBook removeBook lend giveBack]
}
