package profile

import (
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
)

// DefaultName is the profile that is used when none is named or selected.
const DefaultName = "default"

const maxNameLength = 64

// CheckName refuses a profile name that would not be the same plain file name on every system.
func CheckName(name string) error {
	if isPlainName(name) && !isWindowsDevice(name) {
		return nil
	}
	return diagnose.Usagef("%s cannot be a profile name", text.Quote(name)).
		WithHint("use up to 64 letters, digits, dots, dashes and underscores, starting with a letter or digit")
}

func isPlainName(name string) bool {
	if name == "" || len(name) > maxNameLength {
		return false
	}
	return text.IsAlphanumericOr(name[:1], "") && text.IsAlphanumericOr(name, "._-")
}

// isWindowsDevice reports whether Windows would open a device instead of a file, whatever the extension.
func isWindowsDevice(name string) bool {
	stem, _, _ := strings.Cut(strings.ToLower(name), ".")
	if slices.Contains([]string{"con", "prn", "aux", "nul"}, stem) {
		return true
	}
	isPort := strings.HasPrefix(stem, "com") || strings.HasPrefix(stem, "lpt")
	return isPort && len(stem) == 4 && stem[3] <= '9'
}
