package inspect_test

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/inspect"
	"planday-connect/internal/text"
)

var update = flag.Bool("update", false, "rewrite the JSON in testdata")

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
			compareJSON(t, name+".json", summarize(readFile(t, path), stockText{}))
		})
	}
}

// What many inputs would repeat is compared here, once, so that a rewording changes one line and buries nothing.
func TestTheStockTextOfTheCorpus(t *testing.T) {
	stock := stockText{}
	for _, path := range corpus(t) {
		summarize(readFile(t, path), stock)
	}
	for id, sentences := range stock {
		slices.Sort(sentences)
		stock[id] = slices.Compact(sentences)
	}
	compareJSON(t, "testdata/stock.json", stock)
}

func compareJSON(t *testing.T, path string, value any) {
	got, err := text.JSON(value)
	require.NoError(t, err)
	if *update {
		require.NoError(t, os.WriteFile(path, []byte(got), 0o600))
	}
	assert.Equal(t, readFile(t, path), got)
}

// summarize returns what --json --show-secrets prints, so that a value that was misread shows.
// It moves the stock text out of that, into stock.
func summarize(input string, stock stockText) any {
	report, err := inspect.Read(input, expected)
	if err != nil {
		return map[string]string{"refused": err.Error()}
	}

	doc := report.Document(true)
	dropMeanings(doc)
	stock.takeFrom(&doc)
	for i := range doc.Steps {
		dropMeanings(doc.Steps[i].Document)
		stock.takeFrom(&doc.Steps[i].Document)
	}
	return doc
}

// stockText holds sentences under the ID of their diagnosis or check.
type stockText map[string][]string

// stockChecks have the same advice for every input, when they end this way.
var stockChecks = map[string]diagnose.Status{"signature": diagnose.Skip, "code": diagnose.Pass, "scope": diagnose.Pass}

// takeFrom leaves a diagnosis its ID and first cause, and a stock check its ID and status.
func (s stockText) takeFrom(doc *inspect.Document) {
	if whole := doc.Diagnosis; whole != nil {
		first := min(1, len(whole.Causes))
		s.add(string(whole.Kind), whole.What, whole.Next)
		s.add(string(whole.Kind), whole.Causes[first:]...)
		doc.Diagnosis = &diagnose.Diagnosis{Kind: whole.Kind, Causes: whole.Causes[:first]}
	}
	for i, check := range doc.Checks {
		id := check.ID[strings.LastIndex(check.ID, ".")+1:] // Without the token's name, as in id_token.signature.
		if status, isStock := stockChecks[id]; isStock && status == check.Status {
			s.add(id, check.Message, check.Next)
			doc.Checks[i] = diagnose.Check{ID: check.ID, Status: check.Status}
		}
	}
}

func (s stockText) add(id string, sentences ...string) {
	for _, sentence := range sentences {
		if sentence != "" {
			s[id] = append(s[id], sentence)
		}
	}
}

// dropMeanings leaves out the meanings of claims, which would be most of every file.
func dropMeanings(doc inspect.Document) {
	for _, decoded := range []*inspect.Decoded{doc.Decoded, doc.ID, doc.Access} {
		if decoded != nil {
			decoded.Explained = nil
		}
	}
}
