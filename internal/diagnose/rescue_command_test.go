package diagnose

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTheRescueCommandSuitsTheShell(t *testing.T) {
	const bare = " | planday-connect login --profile acme --client-id app --issuer https://id.example.com" +
		" --api-url https://api.example.com --with-refresh-token"
	const quoted = " | planday-connect login --profile acme --client-id 'app' --issuer 'https://id.example.com'" +
		" --api-url 'https://api.example.com' --with-refresh-token"
	tests := []struct {
		windows    bool
		path, want string
	}{
		{false, "/home/o'b/t.txt", `cat '/home/o'\''b/t.txt'` + bare},
		{true, `C:\Users\ann\t.txt`, `type C:\Users\ann\t.txt` + bare},
		{true, `C:\Users\Ann O'B & Søn\t.txt`, `type "C:\Users\Ann O'B & Søn\t.txt"` + bare},
		{true, `C:\Users\o'b$\t.txt`, `Get-Content -LiteralPath 'C:\Users\o''b$\t.txt'` + quoted},
		{true, `C:\[old]\t.txt`, `Get-Content -LiteralPath 'C:\[old]\t.txt'` + quoted},
		{true, `C:\%x%\t.txt`, `Get-Content -LiteralPath 'C:\%x%\t.txt'` + quoted},
	}
	for _, test := range tests {
		rescue := RescueFacts{
			Path:     test.path,
			Profile:  "acme",
			ClientID: "app",
			Issuer:   "https://id.example.com",
			APIURL:   "https://api.example.com",
		}
		assert.Equal(t, test.want, shellFor(rescue, test.windows).importCommand(rescue))
	}
}
