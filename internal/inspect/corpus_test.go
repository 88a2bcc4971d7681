package inspect_test

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/inspect"
	"planday-connect/internal/text"
)

var update = flag.Bool("update", false, "rewrite the JSON beside each input in testdata/corpus")

// corpus returns the path of each input. The JSON that it must give is in the file beside it.
func corpus(t require.TestingT) []string {
	paths, err := filepath.Glob("testdata/corpus/*/*.txt")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	return paths
}

func readFile(t require.TestingT, path string) string {
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(content)
}

func TestCorpus(t *testing.T) {
	for _, path := range corpus(t) {
		name := strings.TrimSuffix(path, ".txt")
		t.Run(strings.TrimPrefix(filepath.ToSlash(name), "testdata/corpus/"), func(t *testing.T) {
			got := corpusJSON(t, readFile(t, path))
			if *update {
				require.NoError(t, os.WriteFile(name+".json", []byte(got), 0o600))
			}
			assert.Equal(t, readFile(t, name+".json"), got)
		})
	}
}

// corpusJSON is what --json --show-secrets prints, so that a value that was misread shows.
func corpusJSON(t *testing.T, input string) string {
	report, err := inspect.Read(input, expected)
	if err != nil {
		refusal, err := text.JSON(map[string]string{"refused": err.Error()})
		require.NoError(t, err)
		return refusal
	}

	doc := report.Document(true)
	dropMeanings(doc)
	for _, step := range doc.Steps {
		dropMeanings(step.Document)
	}
	encoded, err := text.JSON(doc)
	require.NoError(t, err)
	return encoded
}

// dropMeanings leaves out the meanings of claims, which would be most of every file.
func dropMeanings(doc inspect.Document) {
	for _, decoded := range []*inspect.Decoded{doc.Decoded, doc.ID, doc.Access} {
		if decoded != nil {
			decoded.Explained = nil
		}
	}
}
