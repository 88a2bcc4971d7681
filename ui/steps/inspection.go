package steps

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/inspect"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

// Inspection shows what was found out about the input of an Explain screen.
type Inspection struct {
	*Tabs
	comparison *inspect.Comparison // With the previous paste, if the two are of a kind.
}

// NewInspection returns the screen, on its Summary tab. Signatures can be verified with issuer's keys.
func NewInspection(t *theme.Theme, report *inspect.Report, issuer string) *Inspection {
	tabs := NewTabs(t, nil)
	if len(report.Tokens) > 0 {
		about := "Check the signatures with the keys of " + issuer + "; no token is sent"
		tabs.leadingKeys = []Key{newKey("s", "verify", about).withAction(Verify)}
	}
	another := newKey("p", "paste another", "Explain something else; a paste alone does too").withAction(OpenExplain)
	if report.IsComparable() {
		another = newKey("p", "paste another", "Paste another, to explain it and see how it differs from this one").
			withAction(OpenExplain)
	}
	tabs.leadingKeys = append(tabs.leadingKeys, another)
	tabs.trailingKeys = []Key{backKey("Go back to the start"), helpKey(), quitKey()}

	screen := &Inspection{Tabs: tabs}
	screen.Present(report)
	return screen
}

// Present shows a newer report.
func (i *Inspection) Present(report *inspect.Report) {
	shown := *report
	shown.Checks = slices.Clone(report.Checks)
	for index, check := range shown.Checks {
		if isUncheckedSignature(report, check) { // The report's own words name the command's flag.
			shown.Checks[index].Next = "press s to verify it"
		}
	}
	tabs := view.InspectionScreenTabs(&shown)
	if i.comparison != nil {
		tabs = slices.Insert(tabs, 1, view.ComparisonTab(i.comparison, "The previous paste", "this one"))
	}
	i.Set(tabs)
}

// Compare adds a tab with what differs from the previous paste, and reports whether the two could be compared.
func (i *Inspection) Compare(previous, report *inspect.Report) bool {
	comparison, err := inspect.Compare(previous, report)
	if err != nil { // The user has asked for an explanation, and two kinds of thing have nothing to compare.
		return false
	}
	i.comparison = comparison
	i.Present(report)
	return true
}

func isUncheckedSignature(report *inspect.Report, check diagnose.Check) bool {
	isItsSignature := func(t inspect.Token) bool { return t.CheckID("signature") == check.ID }
	return check.Status == diagnose.Skip && slices.ContainsFunc(report.Tokens, isItsSignature)
}

// Update implements Step.
func (i *Inspection) Update(msg tea.KeyMsg) Action {
	if msg.Paste {
		return OpenExplain
	}
	return i.Tabs.Update(msg)
}
