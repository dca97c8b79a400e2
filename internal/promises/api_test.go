package promises

import (
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var update = flag.Bool("update", false, "record new exported names")

const module = "github.com/barsat/barsat/"

func TestTheExportedNamesStay(t *testing.T) {
	list, err := exec.Command("go", "list", "-export", "-f", "{{.ImportPath}}\t{{.Name}}\t{{.Export}}", module+"...").Output()
	require.NoError(t, err)
	var api []string
	for line := range strings.Lines(string(list)) {
		path, rest, _ := strings.Cut(strings.TrimSpace(line), "\t")
		name, file, _ := strings.Cut(rest, "\t")
		if name == "main" || file == "" || strings.Contains(path, "/internal/") {
			continue
		}
		pkg, err := importer.ForCompiler(token.NewFileSet(), "gc", func(string) (io.ReadCloser, error) { return os.Open(file) }).Import(path)
		require.NoError(t, err)
		for _, name := range pkg.Scope().Names() {
			for _, promise := range describe(pkg.Scope().Lookup(name)) {
				api = append(api, strings.TrimPrefix(path, module)+": "+promise)
			}
		}
	}
	require.NoError(t, Check("api.txt", api, *update))
}

// describe returns what users may rely on about one declaration.
func describe(o types.Object) []string {
	if !o.Exported() {
		return nil
	}
	switch o := o.(type) {
	case *types.Const:
		return []string{fmt.Sprintf("const %s %s = %s", o.Name(), spell(o.Type()), o.Val().ExactString())}
	case *types.Func:
		return []string{"func " + o.Name() + spell(o.Type())}
	case *types.Var:
		return []string{"var " + o.Name() + " " + spell(o.Type())}
	}
	var lines []string
	if s, ok := o.Type().Underlying().(*types.Struct); ok {
		lines = append(lines, "type "+o.Name()+" struct")
		for field := range s.Fields() {
			if field.Exported() {
				lines = append(lines, fmt.Sprintf("field %s.%s %s", o.Name(), field.Name(), spell(field.Type())))
			}
		}
	} else {
		lines = append(lines, "type "+o.Name()+" "+spell(o.Type().Underlying()))
	}
	for m := range types.NewMethodSet(types.NewPointer(o.Type())).Methods() {
		if m.Obj().Exported() {
			lines = append(lines, fmt.Sprintf("method (%s) %s%s", spell(m.Obj().(*types.Func).Signature().Recv().Type()), m.Obj().Name(), spell(m.Type())))
		}
	}
	return lines
}

// spell leaves out the names of parameters, which may change. An interface is
// one promise: a method more would break those who implement it.
func spell(t types.Type) string {
	var parts []string
	switch t := t.(type) {
	case *types.Signature:
		if t.Variadic() {
			return spell(t.Params()) + "... " + spell(t.Results())
		}
		return spell(t.Params()) + " " + spell(t.Results())
	case *types.Tuple:
		for v := range t.Variables() {
			parts = append(parts, spell(v.Type()))
		}
		return "(" + strings.Join(parts, ", ") + ")"
	case *types.Interface:
		for m := range t.Methods() {
			parts = append(parts, m.Name()+spell(m.Type()))
		}
		return "interface{" + strings.Join(parts, "; ") + "}"
	}
	return types.TypeString(t, (*types.Package).Name)
}

func TestCheck(t *testing.T) {
	path := filepath.Join(t.TempDir(), "promises.txt")
	require.NoError(t, os.WriteFile(path, []byte("a\n"), 0o644))
	assert.NoError(t, Check(path, []string{"a"}, false))
	assert.ErrorContains(t, Check(path, []string{"b"}, true), "gone or changed:\na")
	assert.ErrorContains(t, Check(path, []string{"b", "a"}, false), "-update:\nb")
	assert.NoError(t, Check(path, []string{"b", "a"}, true))
	assert.ErrorContains(t, Check(path, []string{"a"}, false), "gone or changed:\nb")
}
