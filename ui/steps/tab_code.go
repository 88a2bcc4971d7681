package steps

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/snippet"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

// codeTab shows the few lines that use a connection, in one language at a time.
type codeTab struct {
	theme    *theme.Theme
	state    connection.State
	language int // An index into snippet.UsageLanguages.
	usage    snippet.Usage
	toCopy   string
	scroll   scroller
}

// CodeFile returns the file for a SaveCode action. Its name is relative to the working folder.
func (r Result) CodeFile() (name, content string) { return r.code.usage.FileName, r.code.usage.File }

func (c *codeTab) title() string { return "Code" }

func (c *codeTab) copied() string { return c.toCopy }

func (c *codeTab) show(bool) {
	// It fails only for an unknown language.
	c.usage, _ = snippet.UsageOf(snippet.UsageLanguages[c.language], c.state.Profile)
}

func (c *codeTab) keys() []Key {
	name := c.usage.FileName
	return []Key{
		c.scroll.key(c.theme, helpOnly),
		newKey("n", "language", "Choose the next language; N the previous").boundTo("n", "N").withKeyHandler(c.turn),
		newKey("f", "save file", "Save "+name+" in the current folder").withAction(SaveCode),
		c.copyKey("c", "copy", "Copy these lines", c.usage.Lines),
		c.copyKey("C", "copy file", "Copy all of "+name, c.usage.File),
	}
}

func (c *codeTab) copyKey(label, footer, about, content string) Key {
	return newKey(label, footer, about).withAction(Copy).withHandler(func() { c.toCopy = content })
}

func (c *codeTab) turn(msg tea.KeyMsg) {
	step := 1
	if msg.String() == "N" {
		step = -1
	}
	c.language = wrapIndex(c.language+step, len(snippet.UsageLanguages))
	c.scroll = scroller{}
	c.show(false)
}

func (c *codeTab) layout(f Frame, titles []string) { c.scroll = c.scroll.fit(c.page(f, titles).body) }

func (c *codeTab) view(f Frame, titles []string) []string { return c.page(f, titles).view(f, c.scroll) }

func (c *codeTab) page(f Frame, titles []string) page {
	rows := slices.Concat(
		[]theme.Row{view.PageChooser(snippet.UsageLanguages, c.language)},
		c.preparations(),
		[]theme.Row{{}, theme.Code(c.usage.Lines)},
	)
	return newPage(f, titles, f.render(rows...), nil)
}

// preparations says what the lines need before they can run.
func (c *codeTab) preparations() []theme.Row {
	save := theme.Muted("Press f to save " + c.usage.FileName + " in the current folder.")
	switch {
	case !c.usage.ReadsEnv:
		return []theme.Row{save}
	case c.state.Name == "":
		return []theme.Row{save, theme.Muted("Set the variables that `env` prints. It needs a saved connection.")}
	default:
		command := diagnose.Command("env", c.state.Name)
		return []theme.Row{save, theme.Muted("Set the variables that " + command + " prints.")}
	}
}
