package ui

import (
	"cmp"
	"context"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/qr"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

// errand runs something on the desktop and shows what it has to say.
func (m *Model) errand(do func(Desktop) theme.Row) tea.Cmd {
	desktop := m.options.Desktop
	return m.job(func(_ context.Context, tell func(tea.Msg)) {
		if row := do(desktop); row != (theme.Row{}) {
			tell(row)
		}
	})
}

func (m *Model) openBrowser() tea.Cmd {
	address := m.signIn.URL
	if m.options.Theme.SSH != "" {
		m.notice = theme.Paragraph(diagnose.Warn, "No browser is started over SSH. Press c to copy the address.")
		return nil
	}
	return m.errand(func(d Desktop) theme.Row {
		if err := d.Open(address); err != nil {
			return theme.Paragraph(diagnose.Warn, text.Sentence(err.Error())+" Open the address yourself.")
		}
		return theme.Row{}
	})
}

func (m *Model) showImage() tea.Cmd {
	content, remote := cmp.Or(m.signIn.ShortURL, m.signIn.URL), m.options.Theme.SSH != ""
	return m.errand(func(d Desktop) theme.Row {
		image, err := qr.PNG(content)
		var path string
		if err == nil {
			path, err = d.Save("planday-connect-qr-*.png", image, false)
		}
		if err != nil {
			return theme.Paragraph(diagnose.Fail, "The image could not be saved: "+err.Error())
		}
		if remote || d.Open(path) != nil {
			return theme.Paragraph(diagnose.Pass, "The QR code is saved as "+path)
		}
		return theme.Paragraph(diagnose.Pass, "The QR code is opened from "+path)
	})
}

func (m *Model) copy() tea.Cmd {
	var content string
	if tabs, ok := m.step.(interface{ Copied() string }); ok {
		content = tabs.Copied()
	} else {
		content = m.signIn.URL
	}
	return m.errand(func(d Desktop) theme.Row { return theme.Paragraph(diagnose.Pass, text.Sentence(d.Copy(content))) })
}

func (m *Model) writeReport() tea.Cmd {
	report := view.Report{
		Version: m.options.Version, Settings: m.options.Settings, Err: m.outcome.Err, Trace: m.options.Manager.Web.Trace, Now: m.now(),
	}
	if s := m.outcome.State; m.place == atResult { // It may be a saved connection, with settings of its own.
		report.Checks, report.Settings = s.Checks, s.Settings()
		report.Settings.Minimal = m.options.Settings.Minimal
	}
	return m.errand(func(d Desktop) theme.Row {
		path, err := d.Save("planday-connect-report-*.txt", []byte(report.String()), true)
		if err != nil {
			return theme.Paragraph(diagnose.Fail, "The report could not be written: "+err.Error())
		}
		return theme.Paragraph(diagnose.Pass, "A report without secrets is in "+path)
	})
}
