package diagnose

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
)

// Status is the outcome of a Check.
type Status string

// The outcomes, as they are written in JSON.
const (
	Pass Status = "pass"
	Warn Status = "warn"
	Fail Status = "fail"
	Skip Status = "skip"
)

// Check is one finding about a sign-in, a token or the machine.
type Check struct {
	ID      string `json:"id"`
	Status  Status `json:"status"`
	Message string `json:"message"` // What was found. Explain adds the advice.
	Problem *Error `json:"-"`       // The failure behind it, if there is one.

	// A finding with no Problem may carry advice of its own.
	Cause string `json:"-"`
	Next  string `json:"-"`
}

// CheckOf returns a finding about a failure.
func CheckOf(id string, status Status, err error) Check {
	problem := From(err)
	return Check{ID: id, Status: status, Message: problem.Error(), Problem: problem}
}

// SetCause says why it probably happened.
func (c *Check) SetCause(cause string) { c.Cause = cause }

// SetNext says what to do about it.
func (c *Check) SetNext(next string) { c.Next = next }

// Advice returns the likeliest cause and the next step. Either may be empty.
func (c Check) Advice() (cause, next string) {
	if c.Problem == nil {
		return c.Cause, c.Next
	}
	d := Explain(c.Problem)
	if len(d.Causes) > 0 {
		cause = d.Causes[0]
	}
	return cause, d.Next
}

// Explain returns the finding and its advice as one line, for JSON.
func (c Check) Explain() string {
	beforeCause, beforeNext := ". Likely: ", ". Next: "
	if c.Problem == nil { // Its own advice is worded to continue its message.
		beforeCause, beforeNext = "; ", "; "
	}

	line := c.Message
	cause, next := c.Advice()
	if cause != "" {
		line += beforeCause + cause
	}
	if next != "" {
		line += beforeNext + next
	}
	return line
}

// MarshalJSON writes the message with its advice.
func (c Check) MarshalJSON() ([]byte, error) {
	type fields Check // Without this method.
	c.Message = c.Explain()
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(fields(c))
	return out.Bytes(), err
}

// Checks is a list of findings in the order they were made.
type Checks []Check

// Addf appends a finding and returns it, so that advice can be set on it at once.
func (c *Checks) Addf(id string, status Status, format string, args ...any) *Check {
	*c = append(*c, Check{ID: id, Status: status, Message: fmt.Sprintf(format, args...)})
	return &(*c)[len(*c)-1]
}

// AddError appends a finding about a failure.
func (c *Checks) AddError(id string, status Status, err error) {
	*c = append(*c, CheckOf(id, status, err))
}

// WithStatus returns the findings that have one of the statuses.
func (c Checks) WithStatus(statuses ...Status) Checks {
	var matching Checks
	for _, check := range c {
		if slices.Contains(statuses, check.Status) {
			matching = append(matching, check)
		}
	}
	return matching
}

// Get returns the first finding with this ID, or an empty one.
func (c Checks) Get(id string) Check {
	for _, check := range c {
		if check.ID == id {
			return check
		}
	}
	return Check{}
}

// Err returns a security failure if any finding failed.
func (c Checks) Err() error {
	failed := c.WithStatus(Fail)
	if len(failed) == 0 {
		return nil
	}
	first := failed[0]
	err := Newf(Untrusted, "the %s check failed: %s", first.ID, first.Message)
	if first.Problem != nil {
		err.Err = first.Problem
	}
	for _, check := range failed {
		err.FailedChecks = append(err.FailedChecks, check.ID)
	}
	return err
}
