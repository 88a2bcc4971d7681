//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const module = "planday-connect"

// buildFloor compiles the empty program with a blank import of every library that the product imports. No change to
// the product's own code can make it start faster than that.
func (b *bench) buildFloor() error {
	libraries, err := listLibraries()
	if err != nil {
		return err
	}
	source := "package main\n\n"
	for _, path := range append(libraries, module+"/internal/initenv") { // Without it, two libraries do more work.
		source += fmt.Sprintf("import _ %q\n", path)
	}
	sourcePath := filepath.Join(b.dir, "imports.go")
	if err := os.WriteFile(sourcePath, []byte(source), 0o600); err != nil {
		return err
	}

	// An overlay adds the file to the package for this build alone.
	overlay, err := json.Marshal(map[string]map[string]string{"Replace": {"bench/empty/imports.go": sourcePath}})
	if err != nil {
		return err
	}
	overlayPath := filepath.Join(b.dir, "overlay.json")
	if err := os.WriteFile(overlayPath, overlay, 0o600); err != nil {
		return err
	}
	return buildAsRelease("-overlay", overlayPath, "-o", b.path(floorBuilt), "./bench/empty")
}

// listLibraries returns what the product's own packages import from outside the module.
func listLibraries() ([]string, error) {
	const ownImports = `{{if and .Module .Module.Main}}{{join .Imports "\n"}}{{end}}`
	output, err := goCommand("list", "-deps", "-f", ownImports, ".").Output()
	if err != nil {
		return nil, err
	}
	isOurs := func(path string) bool { return strings.HasPrefix(path, module+"/") }
	paths := slices.DeleteFunc(strings.Fields(string(output)), isOurs)
	slices.Sort(paths)
	return slices.Compact(paths), nil
}
