// Command planday-connect sets up, demonstrates and debugs a connection to Planday.
package main

import (
	"os"

	"planday-connect/internal/cli"
	"planday-connect/internal/quickstart"
)

func main() {
	quickstart.Restore()
	os.Exit(cli.Main())
}
