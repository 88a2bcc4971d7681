package view

import (
	"cmp"
	"fmt"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/inspect"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
)

const (
	// maxJoinedLength is the longest that two values can be on one line of 80 columns, beside their label.
	maxJoinedLength = 62
	// maxComparedLength cuts a value that would fill the screen. The JSON has it whole.
	maxComparedLength = 200
)

// ComparisonTab is ComparisonRows as a tab.
func ComparisonTab(c *inspect.Comparison, firstName, secondName string) theme.Tab {
	return theme.StaticTab("Compare", ComparisonRows(c, firstName, secondName))
}

// ComparisonRows lists what differs between two inputs. Their names are short, such as "before" and "after".
func ComparisonRows(c *inspect.Comparison, firstName, secondName string) []theme.Row {
	count := text.Count(len(c.Differences), "difference")
	if len(c.Differences) == 0 {
		count = "no difference that matters"
	}
	if c.Checks.Get("call").ID != "" { // Their headers and paths were not compared.
		count += " in the tokens"
	}
	title := theme.Heading("", fmt.Sprintf("%s -> %s: %s", firstName, secondName, count))

	var differences []theme.Row
	for _, difference := range c.Differences {
		differences = append(differences, differenceRows(difference, secondName)...)
	}
	differences = append(differences, secretRows(c.Secrets)...)

	var caveats []theme.Row
	for _, check := range c.Checks {
		caveats = append(caveats, caveatRow(check))
	}
	return joinSections([]theme.Row{title}, differences, caveats)
}

func differenceRows(d inspect.Difference, secondName string) []theme.Row {
	var lines []string
	if len(d.OnlyFirst) > 0 {
		lines = append(lines, secondName+" lacks "+strings.Join(d.OnlyFirst, " "))
	}
	if len(d.OnlySecond) > 0 {
		lines = append(lines, secondName+" adds "+strings.Join(d.OnlySecond, " "))
	}
	if lines == nil {
		lines = []string{comparedValue(d.First), "-> " + comparedValue(d.Second)}
		if joined := strings.Join(lines, " "); len(joined) <= maxJoinedLength {
			lines = []string{joined}
		}
	}

	rows := make([]theme.Row, len(lines))
	for i, line := range lines {
		rows[i] = theme.Field(" ", line) // A blank label keeps the line among the values.
	}
	rows[0].Label = d.ID
	rows[len(rows)-1].Note = d.Meaning
	return rows
}

func comparedValue(value string) string {
	return cmp.Or(text.Truncate(value, maxComparedLength), "(none)")
}

func secretRows(secrets []inspect.SecretMatch) []theme.Row {
	var same, different []string
	for _, secret := range secrets {
		if secret.Same {
			same = append(same, secret.Name)
		} else {
			different = append(different, secret.Name)
		}
	}

	var parts []string
	if len(same) > 0 {
		parts = append(parts, "the same: "+strings.Join(same, ", "))
	}
	if len(different) > 0 {
		parts = append(parts, "different: "+strings.Join(different, ", "))
	}
	if parts == nil {
		return nil
	}
	return []theme.Row{theme.Field("secrets", strings.Join(parts, "; "))}
}

func caveatRow(check diagnose.Check) theme.Row {
	if check.Status == diagnose.Skip {
		return theme.Muted(text.Sentence(check.Message))
	}
	return theme.Paragraph(check.Status, text.Sentence(check.Message))
}
