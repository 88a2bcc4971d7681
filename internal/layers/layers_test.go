// Package layers holds only tests: they keep each package from learning what docs/architecture.md says it must not.
package layers

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

const root = "../.."

// meanings gives the imports that each phrase under "Must not depend on" stands for.
var meanings = map[string][]string{
	"bubble tea": {"github.com/charmbracelet/bubbletea", "github.com/charmbracelet/bubbles"},
	"screens": {
		"github.com/charmbracelet/bubbletea", "github.com/charmbracelet/bubbles", "github.com/charmbracelet/lipgloss",
	},
	"the store": {"store", "github.com/zalando/go-keyring"},
	"flags":     {"flag", "github.com/spf13/cobra", "github.com/spf13/pflag"},
}

func TestAPackageImportsOnlyFromItsRowAndBelow(t *testing.T) {
	code := readProject(t)
	drawn := readDiagram(t)
	for _, name := range code.names() {
		own, isDrawn := drawn.rowOf(name)
		if !assert.True(t, isDrawn, "add %s to the diagram in %s", name, manual) {
			continue
		}
		for _, imported := range code[name].packages {
			if other, isDrawn := drawn.rowOf(imported); isDrawn && other.depth < own.depth {
				t.Errorf("%s, in %s, imports %s from %s above it", name, own.title, imported, other.title)
			}
		}
	}
}

func TestWhatAPackageMustNotDependOn(t *testing.T) {
	code := readProject(t)
	for name, phrases := range readTable(t) {
		for _, phrase := range phrases {
			for _, forbidden := range meaningOf(t, phrase, code) {
				if chain := code.chain(name, forbidden); chain != nil {
					t.Errorf("%s must not depend on %s, but %s", name, phrase, strings.Join(chain, " imports "))
				}
			}
		}
	}
}

func meaningOf(t *testing.T, phrase string, code project) []string {
	if phrase == "any other package" {
		return append(code.names(), code.libraries()...)
	}
	if name := strings.Trim(phrase, "`"); name != phrase {
		assert.Contains(t, code.names(), name, "the table names a package that does not exist")
		return []string{name}
	}
	assert.Contains(t, meanings, phrase, "say in meanings which imports this phrase stands for")
	return meanings[phrase]
}

func TestTheManualDescribesThePackagesThatExist(t *testing.T) {
	code := readProject(t)
	drawn := readDiagram(t)
	described := slices.Sorted(maps.Keys(readTable(t)))

	assert.Subset(t, described, slices.Sorted(maps.Keys(drawn.rows)), "the table lacks a package of the diagram")
	for _, name := range described {
		assert.Contains(t, code.names(), name, "the table names a package that does not exist")
	}
	for _, arrow := range drawn.arrows {
		assert.Contains(t, code[arrow.from].packages, arrow.to, "the diagram has an arrow from %s", arrow.from)
	}
}
