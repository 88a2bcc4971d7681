package desktop

import (
	"errors"
	"os"
)

// Save writes a new private file whose name is pattern with its * made unique, and returns its path.
// It goes into the working folder if that is preferred and can be done, else into the temporary one.
func (Desktop) Save(pattern string, data []byte, preferWorkingDir bool) (string, error) {
	file, err := createUnique(pattern, preferWorkingDir)
	if err != nil {
		return "", err
	}
	_, writeErr := file.Write(data)
	closeErr := file.Close()
	return file.Name(), errors.Join(writeErr, closeErr)
}

func createUnique(pattern string, preferWorkingDir bool) (*os.File, error) {
	if preferWorkingDir {
		if file, err := os.CreateTemp(".", pattern); err == nil {
			return file, nil
		}
	}
	return os.CreateTemp("", pattern)
}
