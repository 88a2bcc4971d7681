package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"planday-connect/internal/sandbox"
)

// addFaultFlag adds --fault, which demo and sandbox share.
func addFaultFlag(cmd *cobra.Command, names *[]string) {
	cmd.Flags().StringSliceVar(names, "fault", nil, "stage the failure `NAME`; repeatable")
	completeFlag(cmd, "fault", oneOf(faultNames()...))
}

func parseFaults(names []string) ([]sandbox.Fault, error) {
	faults := make([]sandbox.Fault, len(names))
	for i, name := range names {
		if err := checkOneOf(name, "a fault", faultNames()); err != nil {
			return nil, err
		}
		faults[i] = sandbox.Fault(name)
	}
	return faults, nil
}

func faultNames() []string {
	names := make([]string, len(sandbox.Faults))
	for i, fault := range sandbox.Faults {
		names[i] = string(fault.Name)
	}
	return names
}

// faultHelp lists the faults, for the end of a command's description.
func faultHelp() string {
	var help strings.Builder
	help.WriteString("\n\nFaults:")
	for _, fault := range sandbox.Faults {
		fmt.Fprintf(&help, "\n  %-17s %s", fault.Name, fault.Stages)
	}
	return help.String()
}
