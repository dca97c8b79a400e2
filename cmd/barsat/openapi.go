package main

import (
	"context"
	"io"
	"strings"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/cmd/barsat/internal/watchdog"
	"github.com/barsat/barsat/learn/driver/openapi"
)

// manyInputs is where a first run starts to take more than a few minutes.
const manyInputs = 12

func driverCommand() command {
	return command{
		name: "driver", arguments: "API", least: 1, most: 1,
		summary: "write a driver from an OpenAPI description",
		about: `
Writes a commented driver for the OpenAPI 3 description in the file API, which is JSON or
YAML. Each operation becomes an input. Links, names and schemas tell which reply makes the
ids that which request takes. It sends nothing, and follows no reference to a URL.

Read the driver before you use it: learning creates and deletes resources at --url.`,
		example: `barsat driver examples/library/openapi.yaml --url http://127.0.0.1:8080 -o library.toml`,
		setup: func(fs *pflag.FlagSet) action {
			var o openapi.Options
			fs.StringVar(&o.URL, "url", "", "the `URL` of a service that may be written to; with no path, it gets that of the description's server")
			commandFlag(fs, &o.Server, "server", "a shell `COMMAND` that starts the service on the port {job.port}; --url is then needless")
			listFlag(fs, &o.Paths, anyText, "path", "take the operations at or under `PATH`, and not all")
			listFlag(fs, &o.Tags, anyText, "tag", "take the operations with `TAG`, and not all")
			out := outputFlag(fs)
			return func(ctx context.Context, t *terminal, args []string) error {
				if strings.HasPrefix(args[0], "http://") || strings.HasPrefix(args[0], "https://") {
					return driverCommand().usageError("barsat fetches no description; save it in a file first")
				}
				if err := out.checkNotInput(args[0]); err != nil {
					return err
				}
				d, err := watchdog.Await(ctx, func() (openapi.Driver, error) { return convertAPI(t, args[0], o) })
				if err != nil {
					return err
				}
				err = out.write(t, func(w io.Writer) error {
					_, err := io.WriteString(w, d.Text)
					return err
				})
				if err == nil {
					describeDriver(t, d)
				}
				return err
			}
		},
	}
}

func convertAPI(t *terminal, path string, o openapi.Options) (openapi.Driver, error) {
	file, name, err := new(reading).open(t, path)
	if err != nil {
		return openapi.Driver{}, err
	}
	defer file.Close()
	o.Name = name
	return openapi.Convert(file, o)
}

func describeDriver(t *terminal, d openapi.Driver) {
	t.say("%s", count(len(d.Inputs), "input"))
	for _, o := range d.LeftOut {
		t.say("left out %s: %v", oneLine(o.Method+" "+o.Path), oneLine(o.Reason.Error()))
	}
	if d.Secrets != nil {
		t.say("set %s in the environment before you use it", strings.Join(d.Secrets, ", "))
	}
	if d.Unmade != nil {
		t.warn("no input makes a value of %s, so the service knows none that is sent", strings.Join(d.Unmade, ", "))
	}
	if len(d.Inputs) > manyInputs {
		t.warn("so many inputs take long to learn together; start with a --path or a --tag")
	}
}
