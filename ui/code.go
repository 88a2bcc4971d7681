package ui

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/diagnose"
)

// codeFile is the file that the Code tab's lines need.
type codeFile struct {
	name       string // Relative to the working folder.
	content    string
	mayReplace bool
}

// codeFileExistsMsg says that nothing was saved, since another file has the name.
type codeFileExistsMsg struct{ file codeFile }

func (m *Model) saveCode() tea.Cmd {
	name, content := m.result.CodeFile()
	return m.saveCodeFile(codeFile{name: name, content: content})
}

// saveCodeFile is critical, so that quitting leaves no half of a file.
func (m *Model) saveCodeFile(file codeFile) tea.Cmd {
	return m.jobs.startCritical(func(_ context.Context, send func(tea.Msg)) {
		path, err := file.save()
		switch {
		case errors.Is(err, fs.ErrExist):
			send(codeFileExistsMsg{file: file})
		case err != nil:
			const advice = ". Press C to copy it instead."
			send(newNotice(diagnose.Fail, "The file could not be saved: "+err.Error()+advice))
		default:
			send(newNotice(diagnose.Pass, "Saved as "+path))
		}
	})
}

func (m *Model) askToReplace(file codeFile) {
	if m.question != nil { // A yes that was meant for that question must not answer this one.
		return
	}
	file.mayReplace = true
	m.ask("This folder has another "+file.name+". Replace it?", func() tea.Cmd { return m.saveCodeFile(file) })
}

// save returns fs.ErrExist rather than replace a different file without leave.
func (f codeFile) save() (path string, err error) {
	path, err = filepath.Abs(f.name)
	if err != nil {
		return "", err
	}
	if old, err := os.ReadFile(path); err == nil && string(old) == f.content {
		return path, nil
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return "", err
	}

	ifExists := os.O_EXCL
	if f.mayReplace {
		ifExists = os.O_TRUNC
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|ifExists, 0o644)
	if err != nil {
		return "", err
	}
	_, err = file.WriteString(f.content)
	return path, errors.Join(err, file.Close())
}
