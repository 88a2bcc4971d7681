package diagnose

import (
	"strconv"
	"strings"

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
	Causes []string `json:"causes,omitempty"` // What is proven, or else the likeliest first.
	Proven bool     `json:"-"`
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

// Explain puts a failure into words: the table's row for its kind, weighed against its evidence.
func Explain(err error) *Diagnosis {
	e := From(err)
	d, _ := lookup(e.Kind, e.Profile)
	d.What = e.Error()
	weigh(&d, verdictsOn(e))
	if e.Hint != "" {
		d.Next = e.Hint
	}
	if d.Exit == ExitOK { // The row is usually a warning, but this time it stopped the command.
		d.Exit = ExitFailed
	}
	if e.Rescue != nil {
		explainRescue(&d, *e.Rescue)
	}
	if e.Incomplete != nil {
		explainIncomplete(&d, *e.Incomplete)
	}
	return &d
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
