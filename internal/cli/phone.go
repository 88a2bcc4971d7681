package cli

import (
	"errors"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/phone"
)

// barePhoneFlag is the value that --phone gets when it is given none. Help prints it, as --phone[=ADDR].
const barePhoneFlag = "ADDR"

// phoneFlag is the value of --phone, whose address is optional.
type phoneFlag struct{ address *string }

func addPhoneFlag(set *pflag.FlagSet, address *string) {
	flag := set.VarPF(phoneFlag{address: address}, "phone", "", "serve the phone page, on ADDR or the local network")
	flag.NoOptDefVal = barePhoneFlag
}

func (f phoneFlag) Set(value string) error {
	switch value {
	case "":
		return errors.New("give an address after the equals sign, or leave that out")
	case barePhoneFlag:
		*f.address = phone.BestAddress
	default:
		*f.address = value
	}
	return nil
}

func (f phoneFlag) String() string { return *f.address }

func (phoneFlag) Type() string { return "" }

// withPhoneHint explains the argument that `--phone ADDR` leaves over, where check would only refuse it.
func withPhoneHint(check cobra.PositionalArgs) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		isBare := cmd.Flag("phone").Value.String() == phone.BestAddress
		if !isBare || len(args) == 0 || len(cmd.SuggestionsFor(args[0])) > 0 {
			return check(cmd, args)
		}
		return diagnose.Usagef("--phone takes its address after an equals sign, not a space").
			WithHint("write --phone=ADDR, or --phone alone for this machine's address on its local network")
	}
}

// servePhonePage does what --phone asks for, if anything.
func (w *plainWizard) servePhonePage(attempt *connection.SignIn) error {
	if w.entered.Phone == "" {
		return nil
	}
	var options phone.Options
	if w.visitor != nil {
		options.Sandbox = w.visitor.Pages
	}
	_, err := attempt.Phone.Serve(w.entered.Phone, options)
	return err
}
