package cli

import (
	"context"
	"fmt"
	"strings"

	"planday-connect/internal/connection"
	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/profile"
	"planday-connect/internal/store"
	"planday-connect/internal/text"
)

const (
	profileVariable      = "PLANDAY_PROFILE"
	refreshTokenVariable = "PLANDAY_REFRESH_TOKEN"
)

// chosenBy is what decided on a connection, as status writes it in JSON.
type chosenBy string

// These are in order of precedence.
const (
	byFromEnv   chosenBy = "from-env"
	byFlag      chosenBy = "flag"
	byVariable  chosenBy = "variable"
	bySelection chosenBy = "selection"
	byDefault   chosenBy = "default"
	byFallback  chosenBy = "environment"
)

var reasons = map[chosenBy]string{
	byFromEnv:   "--from-env was given",
	byFlag:      "--profile names it",
	byVariable:  profileVariable + " names it",
	bySelection: "it was selected with `planday-connect profiles use`",
	byDefault:   "no other profile is named or selected",
	byFallback:  "there is no saved profile to use",
}

// choice is the connection that a command acts on, and why.
type choice struct {
	by      chosenBy
	profile string                 // The one that was looked for. A sign-in is saved under it.
	saved   *connection.Connection // Nil if that profile is not used, or cannot be.
	err     error                  // Why it cannot be.

	passedOver   []string // What the user set, and is not used.
	ignoresToken bool     // The environment holds another refresh token than the profile.
}

func (c choice) usesVariables() bool { return c.by == byFromEnv || c.by == byFallback }

// String names the connection and the reason.
func (c choice) String() string {
	subject := "profile " + c.profile
	if c.usesVariables() {
		subject = "the token in " + refreshTokenVariable
	} else if c.saved != nil && c.saved.Portal != nil {
		subject += ", for " + c.saved.Portal.String() + ","
	}
	return subject + " is used, because " + reasons[c.by]
}

// choose decides, for every command, which connection is meant. It reads two files at most, and changes nothing.
func (a *app) choose(ctx context.Context) choice {
	c := a.chooseProfile(ctx)
	refreshToken := a.environmentToken()
	if c.saved != nil && c.by != byFlag && !a.flags.fromEnv {
		a.passOverEmptyVariables(&c)
	}
	holdsToken := c.saved != nil && c.saved.Holds(refreshToken)
	switch {
	case refreshToken != "" && holdsToken: // They are one connection, and a refresh must reach its profile.
		return c
	case a.flags.fromEnv:
		if c.by == byVariable {
			c.passOver(profileVariable + " is set to " + c.profile)
		}
		return c.withVariables(byFromEnv)
	case refreshToken == "":
		return c
	case c.saved != nil:
		c.ignoresToken = true
		return c
	case c.by == byFlag || c.by == byVariable:
		return c
	}

	// PLANDAY_REFRESH_TOKEN is used only if no profile was named and the one in use does not exist. A damaged or newer
	// profile is an error instead, since the token may belong to a different customer.
	switch diagnose.From(c.err).Kind {
	case diagnose.NotConnected, diagnose.NoFolder:
		if c.by == bySelection {
			c.passOver("the selected profile " + c.profile + " does not exist")
		}
	case diagnose.Storage:
		c.passOver(c.err.Error())
	default:
		return c
	}
	return c.withVariables(byFallback)
}

// passOverEmptyVariables is for a script whose customer's name or secret did not arrive.
func (a *app) passOverEmptyVariables(c *choice) {
	for _, name := range []string{profileVariable, refreshTokenVariable} {
		if value, isSet := a.lookupEnv(name); isSet && text.Trim(value) == "" {
			c.passOver(name + " is empty")
		}
	}
}

// chooseProfile is choose for a command that uses no token.
func (a *app) chooseProfile(ctx context.Context) choice {
	c := a.chooseName()
	if c.err == nil {
		c.saved, c.err = a.manager.Open(ctx, c.profile)
	}
	return c
}

// chooseName opens the store, and settles which profile is meant. After an error, that is the default one.
func (a *app) chooseName() choice {
	c := choice{by: byDefault, profile: profile.DefaultName}
	a.manager.Store, c.err = store.Open(a.getenv)

	flag := text.Trim(a.flags.Profile)
	variable := text.Trim(a.getenv(profileVariable))
	if a.flags.profileIsEmpty {
		c.passOver("--profile is empty")
	}
	switch {
	case flag != "":
		c.by, c.profile = byFlag, flag
		if variable != "" && variable != flag {
			c.passOver(profileVariable + " is set to " + variable)
		}
	case variable != "":
		c.by, c.profile = byVariable, variable
		selected, _ := a.manager.Store.Selected() // It is the default if it cannot be read.
		if selected != profile.DefaultName && selected != variable {
			c.passOver("profile " + selected + " is selected")
		}
	case c.err == nil:
		c.profile, c.err = a.manager.Store.Selected()
		if c.profile != profile.DefaultName {
			c.by = bySelection
		}
	}
	return c
}

func (c *choice) passOver(setting string) { c.passedOver = append(c.passedOver, setting) }

func (c choice) withVariables(by chosenBy) choice {
	return choice{by: by, profile: c.profile, passedOver: c.passedOver}
}

func (a *app) environmentToken() string { return text.Trim(a.getenv(refreshTokenVariable)) }

// warnings returns a warning for each setting that the choice ignores.
func (c choice) warnings() diagnose.Checks {
	var checks diagnose.Checks
	for _, setting := range c.passedOver {
		checks.Addf("choice", diagnose.Warn, "%s, but %s", setting, c)
	}
	if c.ignoresToken {
		checks.Addf("choice", diagnose.Warn, "%s is set, but %s", refreshTokenVariable, c).
			SetNext("to use that variable instead, pass --from-env and no --profile; to silence this, unset it")
	}
	return checks
}

// confirmChoice stops or asks before a change is made for a customer that the user may not have meant.
func (a *app) confirmChoice(ctx context.Context, change string) error {
	if a.flags.profileIsEmpty { // As when a loop over customers has a misspelled variable.
		return diagnose.Usagef("--profile is empty, so nothing was changed").WithHint("name a profile, or leave it out")
	}
	isInDoubt := a.choice.ignoresToken && a.choice.by != byFlag
	if !isInDoubt || !desktop.IsTerminal(a.stderr) {
		return nil
	}
	keyboard, ok := a.stdin.Keyboard()
	if !ok {
		return nil
	}

	saved := a.choice.saved
	fmt.Fprintf(a.stderr, "%s for %s, of profile %s? (y/n) ", change, text.Safe(saved.Portal.String()), saved.Name)
	answer, _ := keyboard.Line(ctx) // No answer is a no.
	if answer = strings.ToLower(strings.TrimSpace(answer)); answer != "y" && answer != "yes" {
		return context.Canceled
	}
	return nil
}
