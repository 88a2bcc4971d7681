//go:build unix

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/sandbox"
)

// exampleScopes are what each page's connection is granted before its examples run.
const exampleScopes = "employee:read,department:read,department:create,shift:read"

var (
	consoleBlock = regexp.MustCompile("(?ms)^```console\n(.*?)^```$")
	codeBlock    = regexp.MustCompile("(?ms)^ *```.*?^ *```$")
	shownFile    = regexp.MustCompile(`^cat ([\w.-]+)$`)
	linkTarget   = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	headingLine  = regexp.MustCompile(`(?m)^#+ (.+)$`)
	notInAnchor  = regexp.MustCompile(`[^\pL\pN _-]`)
)

// example is one command of a console block, with the output that the page shows for it.
type example struct {
	command string
	output  string
}

func TestTheManualsExamplesPrintWhatItShows(t *testing.T) {
	t.Parallel()
	needNoExample := []string{"CONTRIBUTING.md", "architecture.md", "performance.md"}
	for _, path := range manualPages(t) {
		name := filepath.Base(path)
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			examples := examplesIn(t, readPage(t, path))
			if len(examples) == 0 {
				require.Contains(t, needNoExample, name, "the page has no console block")
				return
			}

			u := newUser(t)
			u.useSandbox(sandbox.Options{AutoApprove: true})
			u.setenv("APP_ID", sandbox.AppID)
			u.mustRun("login", "--scope", exampleScopes)
			for _, e := range examples {
				u.checkExample(e)
			}
		})
	}
}

// checkExample runs a command, and compares stdout and stderr together, as a terminal shows them.
func (u *user) checkExample(e example) {
	// A page shows an input file with "cat NAME". If no earlier command wrote it, this is its content.
	if match := shownFile.FindStringSubmatch(e.command); match != nil {
		if _, err := os.Stat(filepath.Join(u.home, match[1])); err != nil {
			u.writeFile(match[1], e.output)
		}
	}
	if first := strings.Fields(e.command)[0]; first == "curl" || first == "python3" {
		if _, err := exec.LookPath(first); err != nil {
			u.t.Skipf("the rest of the page needs %s", first)
		}
	}

	r := runCommand(u.command("sh", "-c", "exec 2>&1\n"+e.command))
	assert.True(u.t, matchesShown(e.output, r.stdout),
		"$ %s\nThe page shows:\n%s\nThe command printed:\n%s%s", e.command, e.output, r.stdout, r.stderr)
}

// examplesIn reads a page's console blocks. A command starts with "$ ", and a backslash continues it.
func examplesIn(t *testing.T, page string) []example {
	var examples []example
	for _, block := range consoleBlock.FindAllStringSubmatch(page, -1) {
		require.True(t, strings.HasPrefix(block[1], "$ "), "a console block starts with a command:\n%s", block[1])
		for line := range strings.Lines(block[1]) {
			line = strings.TrimSuffix(line, "\n")
			if command, ok := strings.CutPrefix(line, "$ "); ok {
				examples = append(examples, example{command: command})
				continue
			}
			last := &examples[len(examples)-1]
			if strings.HasSuffix(last.command, `\`) {
				last.command += "\n" + line
			} else {
				last.output += line + "\n"
			}
		}
	}
	return examples
}

// matchesShown reports whether printed is what the page shows.
// There, "..." stands for any text, and a line of only "..." for any number of lines.
func matchesShown(shown, printed string) bool {
	var pattern strings.Builder
	for line := range strings.Lines(shown) {
		if line == "...\n" {
			pattern.WriteString(`(.*\n)?`)
		} else {
			pattern.WriteString(strings.ReplaceAll(regexp.QuoteMeta(line), `\.\.\.`, `.*`))
		}
	}
	if printed != "" && !strings.HasSuffix(printed, "\n") {
		printed += "\n"
	}
	return regexp.MustCompile(`(?s)^` + pattern.String() + `$`).MatchString(printed)
}

func TestOnlyDotsStandForOtherOutput(t *testing.T) {
	t.Parallel()
	assert.True(t, matchesShown("a ...\n...\nz\n", "a 1\nb\nc\nz\n"))
	assert.True(t, matchesShown("a\n...\nz\n", "a\nz"))
	assert.False(t, matchesShown("a\n", "a\nb\n"))
	assert.False(t, matchesShown("...\nz\n", "a\nxz\n"))
	assert.False(t, matchesShown("a.c\n", "abc\n"))
	assert.False(t, matchesShown("", "error\n"))
}

func TestTheManualsLinksResolve(t *testing.T) {
	t.Parallel()
	for _, path := range manualPages(t) {
		prose := codeBlock.ReplaceAllString(readPage(t, path), "")
		for _, link := range linkTarget.FindAllStringSubmatch(prose, -1) {
			if strings.Contains(link[1], "://") {
				continue
			}
			file, anchor, hasAnchor := strings.Cut(link[1], "#")
			target := path
			if file != "" {
				target = filepath.Join(filepath.Dir(path), file)
			}
			_, err := os.Stat(target)
			if assert.NoError(t, err, "%s links to %s", path, link[1]) && hasAnchor {
				assert.Contains(t, anchorsIn(readPage(t, target)), anchor, "%s links to %s", path, link[1])
			}
		}
	}
}

// anchorsIn returns the anchors that GitHub gives a page's headings.
func anchorsIn(page string) []string {
	var anchors []string
	for _, heading := range headingLine.FindAllStringSubmatch(codeBlock.ReplaceAllString(page, ""), -1) {
		words := notInAnchor.ReplaceAllString(strings.ToLower(heading[1]), "")
		anchors = append(anchors, strings.ReplaceAll(words, " ", "-"))
	}
	return anchors
}

func manualPages(t *testing.T) []string {
	docs, err := filepath.Glob("../docs/*.md")
	require.NoError(t, err)
	require.NotEmpty(t, docs)
	return slices.Concat([]string{"../README.md", "../CONTRIBUTING.md"}, docs)
}

func readPage(t *testing.T, path string) string {
	page, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(page)
}
