package inspect

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
)

// ReadAnswer inspects the file that an answer in the wizard names, or else the answer itself.
func ReadAnswer(answer string, isFile bool, expected Expected) (*Report, error) {
	if text.Trim(answer) == "" {
		return nil, diagnose.Usagef("there is nothing to explain yet").
			WithHint("paste a token, a response or an address, or name a file")
	}
	if len(answer) > text.MaxSize {
		return nil, UnreadableInput(text.ErrTooLarge)
	}

	path := text.Path(answer)
	if !isFile && !NamesFile(path) {
		return Read(answer, expected)
	}
	file, err := openRegularFile(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return ReadFrom(file, expected)
}

// NamesFile reports whether s is meant as the name of a file, even of one that does not exist.
func NamesFile(s string) bool {
	if _, err := os.Stat(s); err == nil {
		return true
	}
	if strings.ContainsAny(s, "={?\n") { // A query, JSON, or more than one line.
		return false
	}
	switch strings.ToLower(filepath.Ext(s)) {
	case ".json", ".txt", ".jwt", ".log", ".http", ".env", ".har", ".gz":
		return true
	}
	return strings.HasPrefix(s, "./") || filepath.IsAbs(s)
}

// openRegularFile refuses a pipe or a device, which could block or take the keyboard's input.
// Its errors leave out a name that does not exist, since that may be a secret that looked like one.
func openRegularFile(path string) (*os.File, error) {
	const hint = "check the name, or paste the text itself"
	info, err := os.Stat(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, diagnose.Usagef("that file cannot be opened: %s", pathErr.Err).WithHint(hint)
	}
	if err != nil || !info.Mode().IsRegular() {
		return nil, diagnose.Usagef("that is a folder or a device, not a file").WithHint(hint)
	}

	if info.Size() == 0 {
		return nil, diagnose.Usagef("that file is empty").WithHint(hint)
	}
	if info.Size() > MaxSize {
		return nil, UnreadableInput(ErrTooLarge)
	}

	file, err := os.Open(path)
	if err != nil {
		return nil, UnreadableInput(err)
	}
	return file, nil
}
