package theme

import (
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"
	"github.com/stretchr/testify/assert"
	"pgregory.net/rapid"

	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	_ "planday-connect/internal/testkit/seeded"
)

func TestWrapKeepsFlagsWhole(t *testing.T) {
	got := wrap("then pass --redirect-uri abcdefghijklmnop q", 14)
	assert.Equal(t, []string{"then pass", "--redirect-uri", "abcdefghijklmn", "op q"}, got)
}

func TestPlainRowsLineUp(t *testing.T) {
	got := Plain(desktop.Facts{UTF8: true}).Print([]Row{
		{Status: diagnose.Fail, Label: "名前", Value: "a\x1b[2J"},
		{Label: "id", Value: "b", Note: "why"},
		{},
		Muted("end"),
	})
	assert.Equal(t, "fail 名前  a\\x1b[2J\n     id    b\n           why\n\nend\n", got)
}

func TestRowsFitAndStayText(t *testing.T) {
	pieces := rapid.SampledFrom([]string{
		"a", `"`, `\`, "word", " ", "日本語", "e\u0301", "👩‍👩‍👧", "🇩🇰",
		"\x1b[2J", "\n", "\t", "\u202e", "\xff", "0123456789012345678901234567890",
	})
	texts := rapid.Map(rapid.SliceOfN(pieces, 0, 30), func(parts []string) string { return strings.Join(parts, "") })

	rapid.Check(t, func(t *rapid.T) {
		utf8 := rapid.Bool().Draw(t, "utf8")
		width := rapid.IntRange(42, 140).Draw(t, "width") // The widest label leaves a note one wide character.
		field := Row{
			Status: diagnose.Warn,
			Label:  texts.Draw(t, "label"),
			Value:  texts.Draw(t, "value"),
			Note:   texts.Draw(t, "note"),
		}
		rows := []Row{field, Code(texts.Draw(t, "code")), JSON(texts.Draw(t, "JSON"))}

		theme := Detect(desktop.Facts{UTF8: utf8, Colors: 256})
		for _, line := range theme.Render(rows, width) {
			assert.LessOrEqual(t, ansi.StringWidth(line), width, "%q", line)
			for _, unsafe := range []string{"\x1b[2J", "\n", "\u202e"} {
				assert.NotContains(t, line, unsafe)
			}
			if !utf8 {
				assert.NotRegexp(t, `[^[:ascii:]]`, line)
			}
		}
	})
}

func TestACheckHasItsCauseAndNextStepOnLinesOfTheirOwn(t *testing.T) {
	var checks diagnose.Checks
	checks.AddError("id_token", diagnose.Warn, diagnose.New(diagnose.NoIDToken).WithLikelyCause("a slip"))
	checks.Addf("state", diagnose.Fail, "there is none").SetNext("send one")

	lines := Plain(desktop.Facts{}).Render(Checks(checks), 0)

	assert.Equal(t, []string{
		"warn id_token  " + checks[0].Message,
		"               Likely: a slip",
		"               Next:   request the openid scope",
		"fail state     there is none",
		"               Next:   send one",
	}, lines)
	assert.Equal(t, "there is none; send one", checks[1].Explain(), "JSON keeps one line")
}
