package cli

import "github.com/spf13/cobra"

// powerShellExamples stand in for the examples that need a POSIX shell or its tools.
var powerShellExamples = map[string]string{
	"login": `  planday-connect login --client-id $APP_ID --scope "employee:read,shift:read"
  planday-connect login --profile acme --no-browser --qr blocks
  type token.txt | planday-connect login --client-id $APP_ID --with-refresh-token
  type .env | planday-connect login --with-refresh-token`,
	"env": `  planday-connect env | Set-Content -Encoding ascii .env
  planday-connect env --format powershell | Invoke-Expression`,
	"snippet": `  planday-connect snippet python | Set-Content -Encoding utf8 planday.py
  planday-connect env --format powershell | Invoke-Expression
  python planday.py call`,
	"token": `  planday-connect token --profile acme
  planday-connect token --header | curl.exe -H "@-" https://openapi.planday.com/portal/v1.0/info`,
	"scopes": `  planday-connect scopes | findstr shift
  planday-connect scopes --json`,
	"completion": `  planday-connect completion powershell | Out-String | Invoke-Expression`,
	"man":        `  planday-connect man | Set-Content -Encoding ascii planday-connect.1`,
}

// adaptExamples gives Windows the examples that its shell can run.
func adaptExamples(root *cobra.Command, goos string) {
	if goos != "windows" {
		return
	}
	for _, cmd := range root.Commands() {
		if example, ok := powerShellExamples[cmd.Name()]; ok {
			cmd.Example = example
		}
	}
}
