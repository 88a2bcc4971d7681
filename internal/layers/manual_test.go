package layers

import (
	"os"
	"path"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

const manual = "docs/architecture.md"

// diagram is the drawing under "Packages".
type diagram struct {
	rows   map[string]row // By package.
	arrows []arrow
}

type row struct {
	title string
	depth int // It grows downwards.
}

type arrow struct{ from, to string }

// rowOf returns the row of a package, or else that of the package in whose folder it is.
func (d diagram) rowOf(name string) (row, bool) {
	for ; name != "."; name = path.Dir(name) {
		if found, ok := d.rows[name]; ok {
			return found, true
		}
	}
	return row{}, false
}

func readSection(t *testing.T) string {
	page, err := os.ReadFile(filepath.Join(root, manual))
	require.NoError(t, err)
	_, section, found := strings.Cut(string(page), "\n## Packages")
	require.True(t, found, "%s has no section on packages", manual)
	section, _, _ = strings.Cut(section, "\n## ")
	return section
}

func readDiagram(t *testing.T) diagram {
	blocks := strings.Split(readSection(t), "```")
	require.Len(t, blocks, 3, "the section should have one diagram")

	drawn := diagram{rows: map[string]row{}}
	for depth, line := range strings.Split(blocks[1], "\n") {
		words := strings.Fields(line) // The first is the row's title, or the stroke between two rows.
		for i := 1; i < len(words); i++ {
			switch words[i] {
			case "──▶":
				drawn.arrows = append(drawn.arrows, arrow{from: words[i-1], to: words[i+1]})
			case "◀──":
				drawn.arrows = append(drawn.arrows, arrow{from: words[i+1], to: words[i-1]})
			default:
				require.NotContains(t, drawn.rows, words[i], "it is drawn twice")
				drawn.rows[words[i]] = row{title: words[0], depth: depth}
			}
		}
	}
	return drawn
}

// readTable returns the phrases under "Must not depend on" for each package, in lower case.
func readTable(t *testing.T) map[string][]string {
	table := map[string][]string{}
	for line := range strings.Lines(readSection(t)) {
		if !strings.HasPrefix(line, "| `") {
			continue
		}
		cells := strings.Split(line, "|")
		require.Len(t, cells, 5, "a row has three cells: %s", line)
		for _, quoted := range splitList(cells[1]) {
			name := strings.Trim(quoted, "`")
			table[name] = append(table[name], splitList(strings.ToLower(cells[3]))...)
		}
	}
	require.NotEmpty(t, table)
	return table
}

func splitList(cell string) []string {
	cell = strings.TrimSpace(cell)
	if cell == "" {
		return nil
	}
	return strings.Split(cell, ", ")
}
