package ui

import (
	"context"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/qr"
	"planday-connect/internal/text"
	"planday-connect/internal/view"
)

// Where Desktop.Save puts a file.
const (
	inWorkingDir = true
	inTempDir    = false
)

// copier is a screen that chooses what the copy key takes.
type copier interface {
	Copied() string
}

// openBrowser reports a failure only if the browser is needed, which in the demo it is not.
func (m *Model) openBrowser(isNeeded bool) tea.Cmd {
	if m.overSSH() {
		m.setNotice(diagnose.Warn, "No browser is started over SSH. Press c to copy the address.")
		return nil
	}

	desktop := m.options.Desktop
	address := m.signIn.URL
	return m.jobs.start(func(_ context.Context, send func(tea.Msg)) {
		if err := desktop.Open(address); err != nil && isNeeded {
			send(newNotice(diagnose.Warn, text.Sentence(err.Error())+" Open the address yourself."))
		}
	})
}

func (m *Model) showQRImage() tea.Cmd {
	desktop := m.options.Desktop
	address := m.authorize.QRContent()
	overSSH := m.overSSH()
	return m.jobs.start(func(_ context.Context, send func(tea.Msg)) {
		path, err := saveQRImage(desktop, address)
		if err != nil {
			send(newNotice(diagnose.Fail, "The image could not be saved: "+err.Error()))
			return
		}
		if overSSH || desktop.Open(path) != nil {
			send(newNotice(diagnose.Pass, "The QR code is saved as "+path))
			return
		}
		send(newNotice(diagnose.Pass, "The QR code is opened from "+path))
	})
}

func saveQRImage(desktop Desktop, address string) (path string, err error) {
	image, err := qr.PNG(address)
	if err != nil {
		return "", err
	}
	return desktop.Save("planday-connect-qr-*.png", image, inTempDir)
}

func (m *Model) copyToClipboard() tea.Cmd {
	var content string
	if screen, ok := m.screen().(copier); ok {
		content = screen.Copied()
	} else {
		content = m.signIn.URL
	}

	desktop := m.options.Desktop
	return m.jobs.start(func(_ context.Context, send func(tea.Msg)) {
		how := desktop.Copy(content)
		if lines := strings.Count(strings.TrimSpace(content), "\n") + 1; lines > 1 {
			how = text.Count(lines, "line") + " " + how
		}
		send(newNotice(diagnose.Pass, text.Sentence(how)))
	})
}

func (m *Model) writeReport() tea.Cmd {
	report := view.Report{
		Version:  m.options.Version,
		Settings: m.subject(),
		Err:      m.outcome.Err,
		Trace:    m.options.Manager.Web.Trace,
		Now:      m.now,
	}
	if m.row().hasConnection {
		report.Checks = m.outcome.Checks
	}

	desktop := m.options.Desktop
	return m.jobs.start(func(_ context.Context, send func(tea.Msg)) {
		path, err := desktop.Save("planday-connect-report-*.txt", []byte(report.String()), inWorkingDir)
		if err != nil {
			send(newNotice(diagnose.Fail, "The report could not be written: "+err.Error()))
			return
		}
		send(newNotice(diagnose.Pass, "A report without secrets is in "+path))
	})
}
