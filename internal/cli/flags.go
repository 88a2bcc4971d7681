package cli

import (
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"planday-connect/config"
)

// flags are those that every command accepts, so that a script can pass one set to them all.
type flags struct {
	config.Settings
	caFile, tlsCert, tlsKey, report   string
	json, showSecrets, verbose, plain bool
}

const defaultTimeout = 10 * time.Minute

// The shared flags, in the groups that commands use.
const (
	networkFlags = "ca-file verbose report"
	savedFlags   = "profile " + networkFlags
	appFlags     = "client-id redirect-uri scope issuer api-url profile"
	signInFlags  = appFlags + " store replace no-browser listen paste timeout minimal qr tls-cert tls-key ca-file report"
)

func (a *app) addFlags(root *cobra.Command) {
	f, set := &a.flags, root.PersistentFlags()
	set.StringVar(&f.ClientID, "client-id", "", "the app's App `ID` ($PLANDAY_CLIENT_ID)")
	set.StringVar(&f.RedirectURI, "redirect-uri", "", "a registered redirect `URL` ($PLANDAY_REDIRECT_URI)")
	set.StringArrayVar(&f.Scopes, "scope", nil, "`SCOPES` to request; repeatable ($PLANDAY_SCOPES)")
	set.StringVar(&f.Profile, "profile", "", "the saved connection's `NAME` ($PLANDAY_PROFILE)")
	set.StringVar(&f.Issuer, "issuer", "", "another identity server's `URL` ($PLANDAY_ISSUER)")
	set.StringVar(&f.APIURL, "api-url", "", "another API's `URL` ($PLANDAY_API_URL)")
	set.StringVar((*string)(&f.Store), "store", "", "`WHERE` to save: auto, keyring, file ($PLANDAY_STORE)")
	set.BoolVar(&f.Replace, "replace", false, "save over another connection in the profile")
	set.BoolVar(&f.NoBrowser, "no-browser", false, "do not open a browser ($BROWSER picks one)")
	set.StringVar(&f.Listen, "listen", "", "the `ADDR` to listen on, as host:port")
	set.BoolVar(&f.PasteOnly, "paste", false, "do not listen: paste the answer instead")
	set.DurationVar(&f.Timeout, "timeout", defaultTimeout, "the `TIME` to wait for consent")
	set.BoolVar(&f.Minimal, "minimal", false, "send only what Planday documents: no PKCE or nonce")
	set.StringVar(&f.QR, "qr", "", "`HOW` to draw the QR code: auto, blocks, dense, off")
	set.StringVar(&f.tlsCert, "tls-cert", "", "a certificate `FILE` for an https redirect URL")
	set.StringVar(&f.tlsKey, "tls-key", "", "the `FILE` of that certificate's key")
	set.StringVar(&f.caFile, "ca-file", "", "a `FILE` of more certificate authorities to trust")
	set.StringVar(&f.report, "report", "", "write a report without secrets to `FILE`")
	set.BoolVar(&f.json, "json", false, "print JSON")
	set.BoolVar(&f.showSecrets, "show-secrets", false, "do not hide tokens and codes")
	set.BoolVar(&f.verbose, "verbose", false, "show each request and reply on stderr")
	set.BoolVar(&f.plain, "plain", false, "use plain lines, as for a screen reader")

	complete(root, "scope", completeScopes)
	complete(root, "profile", a.completeProfiles)
	complete(root, "store", oneOf("auto", "keyring", "file"))
	complete(root, "qr", oneOf("auto", "blocks", "dense", "off"))
}

// uses notes which shared flags have an effect on a command.
func uses(names string) map[string]string { return map[string]string{"uses": names} }

// hideUnused keeps the other shared flags out of cmd's help.
func hideUnused(cmd *cobra.Command) {
	used := strings.Fields(cmd.Annotations["uses"])
	cmd.Root().PersistentFlags().VisitAll(func(flag *pflag.Flag) { flag.Hidden = !slices.Contains(used, flag.Name) })
}
