package cli

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"planday-connect/config"
)

// sharedFlags are those that every command accepts, so that a script can pass one set to them all.
type sharedFlags struct {
	config.Settings
	caFile      string
	tlsCert     string
	tlsKey      string
	report      string
	json        bool
	showSecrets bool
	verbose     bool
	plain       bool
	fromEnv     bool

	profileIsEmpty bool // --profile was given, with no name.
}

const defaultTimeout = 10 * time.Minute

// The names of the shared flags, in groups for flagsInHelp.
const (
	networkFlags    = "ca-file verbose report"
	connectionFlags = "profile from-env " + networkFlags
	appFlags        = "client-id redirect-uri scope issuer api-url profile"
	signInFlags     = appFlags + " store replace no-browser listen paste timeout minimal prompt qr" +
		" tls-cert tls-key ca-file report"
)

// flagsAnnotation is the key under which a command lists the shared flags that affect it.
const flagsAnnotation = "shared-flags"

func (a *app) addSharedFlags(root *cobra.Command) {
	f := &a.flags
	set := root.PersistentFlags()
	set.StringVar(&f.ClientID, "client-id", "", "the app's App `ID` ($PLANDAY_CLIENT_ID)")
	set.StringVar(&f.RedirectURI, "redirect-uri", "", "a registered redirect `URL` ($PLANDAY_REDIRECT_URI)")
	set.StringArrayVar(&f.Scopes, "scope", nil, "`SCOPES` to request; repeatable ($PLANDAY_SCOPES)")
	set.StringVar(&f.Profile, "profile", "", "the saved connection's `NAME` ($PLANDAY_PROFILE)")
	set.BoolVar(&f.fromEnv, "from-env", false, "use $PLANDAY_REFRESH_TOKEN, even if a profile is saved")
	set.StringVar(&f.Issuer, "issuer", "", "another identity server's `URL` ($PLANDAY_ISSUER)")
	set.StringVar(&f.APIURL, "api-url", "", "another API's `URL` ($PLANDAY_API_URL)")
	set.StringVar((*string)(&f.Store), "store", "", "`WHERE` to save: auto, keyring, file ($PLANDAY_STORE)")
	set.BoolVar(&f.Replace, "replace", false, "save over another connection in the profile")
	set.BoolVar(&f.NoBrowser, "no-browser", false, "do not open a browser ($BROWSER picks one)")
	set.StringVar(&f.Listen, "listen", "", "the `ADDR` to listen on, as host:port")
	set.BoolVar(&f.PasteOnly, "paste", false, "do not listen: paste the browser's last address")
	addPhoneFlag(set, &f.Phone)
	set.DurationVar(&f.Timeout, "timeout", defaultTimeout, "the `TIME` to wait for consent")
	set.BoolVar(&f.Minimal, "minimal", false, "send only what Planday documents: no PKCE or nonce")
	set.StringVar(&f.Prompt, "prompt", "", "`WHAT` to ask again: login, consent, select_account, none")
	set.StringVar(&f.QR, "qr", "", "`HOW` to draw the QR code: auto, blocks, dense, off")
	set.StringVar(&f.tlsCert, "tls-cert", "", "a certificate `FILE` for an https redirect URL")
	set.StringVar(&f.tlsKey, "tls-key", "", "the `FILE` of that certificate's key")
	set.StringVar(&f.caFile, "ca-file", "", "a `FILE` of more certificate authorities to trust")
	set.StringVar(&f.report, "report", "", "write a report without secrets to `FILE`")
	set.BoolVar(&f.json, "json", false, "print JSON")
	set.BoolVar(&f.showSecrets, "show-secrets", false, "do not hide tokens and codes")
	set.BoolVar(&f.verbose, "verbose", false, "show each request and reply on stderr")
	set.BoolVar(&f.plain, "plain", false, "use plain lines, as for a screen reader")

	completeFlag(root, "scope", completeScopes)
	completeFlag(root, "profile", a.completeProfiles)
	completeFlag(root, "store", oneOf("auto", "keyring", "file"))
	completeFlag(root, "prompt", oneOf("login", "consent", "select_account", "none"))
	completeFlag(root, "qr", oneOf("auto", "blocks", "dense", "off"))
}

// flagsInHelp returns the annotation that names the shared flags which affect a command.
// Each group is a list of names separated by spaces.
func flagsInHelp(groups ...string) map[string]string {
	return map[string]string{flagsAnnotation: strings.Join(groups, " ")}
}

func isAffectedBy(cmd *cobra.Command, sharedFlag string) bool {
	return slices.Contains(strings.Fields(cmd.Annotations[flagsAnnotation]), sharedFlag)
}

// hideIrrelevantFlags makes each command's help list only the shared flags that affect it.
func hideIrrelevantFlags(root *cobra.Command) {
	defaultHelp := root.HelpFunc()
	root.SetHelpFunc(func(cmd *cobra.Command, args []string) {
		root.PersistentFlags().VisitAll(func(flag *pflag.Flag) {
			flag.Hidden = !isAffectedBy(cmd, flag.Name)
		})
		defaultHelp(cmd, args)
	})
}

// newFlagsTopic is `help flags`, which lists the shared flags that the first page of help leaves out.
func newFlagsTopic(root *cobra.Command) *cobra.Command {
	topic := &cobra.Command{Use: "flags", Short: "List every flag that the commands share", Hidden: true}
	topic.SetHelpFunc(func(cmd *cobra.Command, _ []string) {
		fmt.Fprint(cmd.OutOrStdout(), "The wizard and every command accept these flags. "+
			"A command's own help lists\nthose that affect it.\n\n"+root.PersistentFlags().FlagUsages())
	})
	return topic
}
