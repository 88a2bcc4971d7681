// Command planday-connect sets up, demonstrates and debugs a connection to Planday.
package main

import (
	"os"

	"planday-connect/internal/cli"
	"planday-connect/internal/initenv"
)

func main() {
	initenv.Restore()
	os.Exit(cli.Main())
}
