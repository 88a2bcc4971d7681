package diagnose

import (
	"fmt"
	"slices"
	"strings"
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
	Message string `json:"message"`
}

// Checks is a list of findings in the order they were made.
type Checks []Check

// Addf appends a finding.
func (c *Checks) Addf(id string, status Status, format string, args ...any) {
	*c = append(*c, Check{id, status, fmt.Sprintf(format, args...)})
}

// AddError appends CheckOf's finding.
func (c *Checks) AddError(id string, status Status, err error) {
	*c = append(*c, CheckOf(id, status, err))
}

// CheckOf returns a finding that carries err's likeliest cause and next action.
func CheckOf(id string, status Status, err error) Check {
	d := Of(err)
	parts := []string{d.What}
	if len(d.Causes) > 0 {
		parts = append(parts, "Likely: "+d.Causes[0])
	}
	if d.Next != "" {
		parts = append(parts, "Next: "+d.Next)
	}
	return Check{id, status, strings.Join(parts, ". ")}
}

// WithStatus returns the findings that have one of the statuses.
func (c Checks) WithStatus(statuses ...Status) Checks {
	return slices.DeleteFunc(slices.Clone(c), func(check Check) bool { return !slices.Contains(statuses, check.Status) })
}

// Get returns the first finding with this ID, or an empty one.
func (c Checks) Get(id string) Check {
	if i := slices.IndexFunc(c, func(check Check) bool { return check.ID == id }); i >= 0 {
		return c[i]
	}
	return Check{}
}

// Err returns a security failure if any finding failed.
func (c Checks) Err() error {
	if failed := c.WithStatus(Fail); len(failed) > 0 {
		return Newf(Untrusted, "the %s check failed: %s", failed[0].ID, failed[0].Message)
	}
	return nil
}
