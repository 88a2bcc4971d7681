package diagnose

import (
	"os"
	"runtime"
	"slices"
	"strings"

	"planday-connect/internal/text"
)

// shell is how to write a command that pipes a file into a program. PowerShell has no "<".
type shell struct {
	printFile string
	quote     func(string) string
}

var (
	posixShell      = shell{printFile: "cat", quote: text.ShellQuote}
	cmdOrPowerShell = shell{printFile: "type", quote: quoteForWindows}
	powerShell      = shell{printFile: "Get-Content -LiteralPath", quote: text.PowerShellQuote}
)

// specialInDoubleQuotes is what cmd or PowerShell acts on even there. Brackets are wildcards to PowerShell's type.
const specialInDoubleQuotes = "\"$`%![]\u201c\u201d\u201e"

// quoteForWindows quotes a word that has nothing of specialInDoubleQuotes.
func quoteForWindows(word string) string {
	if word != "" && text.IsAlphanumericOr(word, `-_./:\`) {
		return word
	}
	return `"` + word + `"`
}

// usesWindowsShell is false in Git Bash, which sets MSYSTEM.
func usesWindowsShell() bool { return runtime.GOOS == "windows" && os.Getenv("MSYSTEM") == "" }

// shellFor picks, on Windows, the form that both of its shells run, or else PowerShell's.
func shellFor(rescue RescueFacts, windows bool) shell {
	if !windows {
		return posixShell
	}
	words := []string{rescue.Path, rescue.ClientID, rescue.Issuer, rescue.APIURL}
	if slices.ContainsFunc(words, func(word string) bool { return strings.ContainsAny(word, specialInDoubleQuotes) }) {
		return powerShell
	}
	return cmdOrPowerShell
}

func (s shell) word(value string) string { return s.quote(text.Safe(value)) }

// importCommand spells the addresses out, or the command could send the token to another issuer.
func (s shell) importCommand(rescue RescueFacts) string {
	return s.printFile + " " + s.word(rescue.Path) +
		" | planday-connect login --profile " + rescue.Profile +
		" --client-id " + s.word(rescue.ClientID) +
		" --issuer " + s.word(rescue.Issuer) +
		" --api-url " + s.word(rescue.APIURL) +
		" --with-refresh-token"
}
