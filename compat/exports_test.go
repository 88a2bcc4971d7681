//go:build e2e && unix

package compat

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

var publicPackages = []string{"config", "flow", "ui", "ui/steps"}

// exports holds the signature of each exported name, field and method.
type exports map[string]string

func TestExports(t *testing.T) {
	forEachRelease(t, func(t *testing.T, _ string, old, today build) {
		before := readExports(t, old)
		after := readExports(t, today)
		require.NotEmpty(t, before)
		for _, name := range slices.Sorted(maps.Keys(before)) {
			signature, exists := after[name]
			if !exists {
				t.Errorf("broken promise: %s is gone", name)
			} else if signature != before[name] {
				t.Errorf("broken promise: %s was %s and is now %s", name, before[name], signature)
			}
		}
	})
}

func readExports(t *testing.T, b build) exports {
	// The compiler has described each package already, while it built the program.
	open := func(path string) (io.ReadCloser, error) {
		file, err := output(b.source, "go", "list", "-trimpath", "-export", "-f", "{{.Export}}", path)
		if err != nil {
			return nil, err
		}
		return os.Open(strings.TrimSpace(file))
	}
	packages := importer.ForCompiler(token.NewFileSet(), "gc", open)

	found := exports{}
	for _, path := range publicPackages {
		pkg, err := packages.Import("planday-connect/" + path)
		require.NoError(t, err)
		for _, name := range pkg.Scope().Names() {
			if token.IsExported(name) {
				found.add(path+"."+name, pkg.Scope().Lookup(name))
			}
		}
	}
	return found
}

func (e exports) add(name string, declared types.Object) {
	switch declared.(type) {
	case *types.TypeName:
		e[name] = "type " + describe(declared.Type().Underlying())
		e.addFields(name, declared.Type())
		e.addMethods(name, declared.Type())
		e.addMethods("*"+name, types.NewPointer(declared.Type()))
	case *types.Const:
		e[name] = "const " + describe(declared.Type())
	default:
		e[name] = describe(declared.Type())
	}
}

func (e exports) addFields(name string, owner types.Type) {
	if pointer, ok := owner.(*types.Pointer); ok {
		owner = pointer.Elem()
	}
	structure, ok := owner.Underlying().(*types.Struct)
	if !ok {
		return
	}
	// Promoted fields come first, so that a field of the struct itself hides them.
	for field := range structure.Fields() {
		if field.Embedded() {
			e.addFields(name, field.Type())
		}
	}
	for field := range structure.Fields() {
		if field.Exported() {
			e[name+"."+field.Name()] = describe(field.Type())
		}
	}
}

func (e exports) addMethods(name string, receiver types.Type) {
	for method := range types.NewMethodSet(receiver).Methods() {
		if method.Obj().Exported() {
			e[name+"."+method.Obj().Name()] = describe(method.Type())
		}
	}
}

// describe writes a type without what no caller can depend on: the names of parameters and of internal types.
func describe(t types.Type) string {
	// A public alias keeps a type's name working after the type has moved into an internal package.
	if alias, ok := t.(*types.Alias); ok && !isInternal(alias) && isInternal(types.Unalias(alias)) {
		return alias.String()
	}

	switch t := types.Unalias(t).(type) {
	case *types.Named:
		if isInternal(t) {
			return "internal"
		}
		return t.String()
	case *types.Pointer:
		return "*" + describe(t.Elem())
	case *types.Slice:
		return "[]" + describe(t.Elem())
	case *types.Map:
		return "map[" + describe(t.Key()) + "]" + describe(t.Elem())
	case *types.Struct:
		return "struct" // Fields are compared one by one, since a new one breaks nothing.
	case *types.Interface:
		return describeInterface(t)
	case *types.Signature:
		parameters := describeTuple(t.Params())
		if t.Variadic() {
			parameters += "..."
		}
		return fmt.Sprintf("func(%s) (%s)", parameters, describeTuple(t.Results()))
	default:
		return t.String()
	}
}

func isInternal(t types.Type) bool { return strings.HasPrefix(t.String(), "planday-connect/internal/") }

// describeInterface lists every method, since a new one breaks whoever implements the interface.
func describeInterface(t *types.Interface) string {
	var methods []string
	for method := range t.Methods() {
		methods = append(methods, method.Name()+" "+describe(method.Type()))
	}
	return "interface{" + strings.Join(methods, "; ") + "}"
}

func describeTuple(tuple *types.Tuple) string {
	var described []string
	for variable := range tuple.Variables() {
		described = append(described, describe(variable.Type()))
	}
	return strings.Join(described, ", ")
}
