package source

import (
	"planday-connect/internal/diagnose"
	"planday-connect/internal/inspect"
	"planday-connect/internal/text"
)

// Explain inspects the file that an answer in the wizard names, or else the answer itself.
func Explain(answer string, isFile bool, expected inspect.Expected) (*inspect.Report, error) {
	if text.Trim(answer) == "" {
		return nil, diagnose.Usagef("there is nothing to explain yet").
			WithHint("paste a token, a response or an address, or name a file")
	}
	if len(answer) > text.MaxSize {
		return nil, inspect.UnreadableInput(text.ErrTooLarge)
	}

	path := text.Path(answer)
	if !isFile && !NamesFile(path) {
		return inspect.Read(answer, expected)
	}
	file, err := OpenRegularFile(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return inspect.ReadFrom(file, expected)
}
