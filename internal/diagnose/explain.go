package diagnose

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"planday-connect/internal/text"
)

// The process exit codes.
const (
	ExitOK           = 0
	ExitFailed       = 1
	ExitUsage        = 2
	ExitNotConnected = 3
	ExitSecurity     = 4
	ExitCancelled    = 130
)

// Diagnosis is a failure in words: what happened, why it may have, and what to do.
type Diagnosis struct {
	Kind   Kind     `json:"id"`
	What   string   `json:"message"`
	Causes []string `json:"causes,omitempty"` // Likeliest first.
	Next   string   `json:"next,omitempty"`
	Exit   int      `json:"-"`
}

// Brief says what happened and what to do, where there is no room for the causes.
func (d *Diagnosis) Brief() string {
	if d.Next == "" {
		return text.Sentence(d.What)
	}
	return text.Sentence(d.What) + " " + text.Sentence(d.Next)
}

// Line is Brief in the style of an error message.
func (d *Diagnosis) Line() string {
	if d.Next == "" {
		return d.What
	}
	return d.What + "; " + d.Next
}

// Explain puts a failure into words: the table's row for its kind, sharpened by its facts.
func Explain(err error) *Diagnosis {
	e := From(err)
	d, _ := lookup(e.Kind, e.Profile)
	d.What = e.Error()
	switch {
	case e.Code != nil:
		explainRefusedCode(&d, *e.Code)
	case e.Call != nil:
		explainCall(&d, *e.Call)
	case e.Loopback:
		d.Causes = []string{"nothing on this machine listens on that port, as when a sandbox has stopped"}
		d.Next = "start the server, or check the port in --issuer and --api-url"
	case e.Kind == NotSaved && e.Err != nil:
		cause := Explain(e.Err)
		d.Causes = cause.Causes
		d.Next = cause.Next
	case e.Kind == Untrusted && e.Err != nil:
		d.Next = Explain(e.Err).Next
	}
	if d.Exit == ExitOK { // The row is usually a warning, but this time it stopped the command.
		d.Exit = ExitFailed
	}
	if e.CertainCause != "" {
		d.Causes = []string{e.CertainCause}
	}
	if e.LikelyCause != "" {
		d.Causes = slices.Insert(d.Causes, 0, e.LikelyCause)
	}
	if e.Hint != "" {
		d.Next = e.Hint
	}
	if e.Rescue != nil {
		explainRescue(&d, *e.Rescue)
	}
	if e.Incomplete != nil {
		explainIncomplete(&d, *e.Incomplete)
	}
	return &d
}

// explainRefusedCode puts expiry first or last among the causes, by the code's age.
func explainRefusedCode(d *Diagnosis, code CodeFacts) {
	others := otherCodeCauses()
	if code.MaxAge >= code.Lifetime {
		expired := codeExpired + ", and this one may be " + text.Duration(code.MaxAge) + " old"
		d.Causes = slices.Insert(others, 0, expired)
		return
	}
	age := text.Duration(code.MaxAge + time.Second) // Rounded up, since it is a bound.
	d.Causes = slices.Concat(others, []string{"the code expired, but that is unlikely: it is at most " + age + " old"})
	if code.PKCE {
		d.Next += "; if it happens again, try --minimal, which sends no PKCE"
	}
}

// explainIncomplete adds how to get the rest of a list. The offset is quoted, as every value from a query is.
func explainIncomplete(d *Diagnosis, list ListFacts) {
	const incomplete = "the output is incomplete"
	offset := text.Quote("offset=" + strconv.Itoa(list.Offset))

	var steps []string
	if d.Exit == ExitCancelled { // What happened is not shown then.
		steps = append(steps, incomplete)
	} else {
		d.What += "; " + incomplete
	}
	if d.Next != "" {
		steps = append(steps, d.Next)
	}

	switch {
	case list.StartOver:
		steps = append(steps, "discard the output and start again from "+offset)
	case d.Kind == OffsetIgnored:
		steps = append(steps, "the missing rows start at "+offset)
	default:
		steps = append(steps, "to go on, put "+offset+" in the query")
	}
	d.Next = strings.Join(steps, "; ")
}

// explainRescue adds where a refresh token went that no profile holds.
func explainRescue(d *Diagnosis, rescue RescueFacts) {
	if rescue.Path == "" {
		d.Next += "; no rescue file could be written either, but the refresh token is probably shown as Token under " +
			accessPage + ", so import it from there or sign in again"
		return
	}
	shell := shellFor(rescue, usesWindowsShell())
	file := shell.word(rescue.Path)
	command := shell.importCommand(rescue)
	if d.Kind == NotSaved {
		d.Next = "the refresh token is in " + file + "; " + d.Next + ", then run `" + command + "` and delete that file"
		return
	}
	if d.Next != "" {
		d.Next += "; "
	}
	d.Next += "the new refresh token is in " + file + "; delete that file, or first import it with `" + command + "`"
}
