package tour

import (
	"context"
	_ "embed"
	"encoding/json"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"planday-connect/internal/ordered"
	"planday-connect/internal/planday"
)

const (
	sampleRows = 3
	sampleDays = 7

	employeeScope = "employee:read"
	// unaskedScope is what the tour tries without having asked for it, unless the user did ask.
	unaskedScope = "payroll:read"
)

//go:embed samples.tsv
var samplesTSV string

// Standing is what became of a scope at the consent page.
type Standing int

// The standings.
const (
	Granted Standing = iota
	Unticked
	NeverAsked
)

// Sample is what one read scope lets the app see.
type Sample struct {
	Scope    string
	Standing Standing
	Answer
	Titles   []string
	Rows     [][]string
	Withheld []string // The sensitive columns that were asked for, and did not come.
}

type column struct{ title, field string }

// sensitiveColumns are in an employee's record only while their own scope is granted.
var sensitiveColumns = []struct {
	column
	scope, words string
}{
	{column{"Social security", "ssn"}, "ssn:read", "social security numbers"},
	{column{"Bank account", "bankAccount.accountNumber"}, "bankaccount:read", "bank accounts"},
	{column{"Born", "birthDate"}, "birthdate:read", "dates of birth"},
}

// source is a line of samples.tsv.
type source struct {
	scope, noun, call, rows string
	columns                 []column
}

var sources = sync.OnceValue(func() []source {
	var list []source
	for line := range strings.Lines(samplesTSV) {
		if strings.HasPrefix(line, "#") {
			continue
		}
		cells := strings.Split(strings.TrimSpace(line), "\t")
		s := source{scope: cells[0], noun: cells[1], call: cells[2], rows: cells[3]}
		for pair := range strings.SplitSeq(cells[4], ",") {
			title, field, _ := strings.Cut(pair, "=")
			s.columns = append(s.columns, column{title, field})
		}
		list = append(list, s)
	}
	return list
})

func (s source) target(now time.Time) string {
	from := now.AddDate(0, 0, -sampleDays).Format(time.DateOnly)
	return strings.NewReplacer("{from}", from, "{to}", now.Format(time.DateOnly)).Replace(s.call)
}

// sourcesOf returns those of some scopes, in the table's order.
func sourcesOf(scopes []string) []source {
	return slices.DeleteFunc(slices.Clone(sources()), func(s source) bool { return !slices.Contains(scopes, s.scope) })
}

// see tries every read scope that was asked for, and one that was not.
func (t Tour) see(ctx context.Context) Outcome {
	c := t.Connection
	var outcome Outcome
	var tried []string
	try := func(list []source, standing Standing) {
		for _, s := range list {
			outcome.Samples = append(outcome.Samples, t.sample(ctx, s, standing))
			tried = append(tried, s.scope)
		}
	}

	try(sourcesOf(c.Granted), Granted)
	try(sourcesOf(c.Missing()), Unticked)
	unasked := sourcesOf(planday.Difference(planday.ScopeNames(), slices.Concat(c.Requested, c.Granted)))
	if len(unasked) > 0 {
		i := max(slices.IndexFunc(unasked, func(s source) bool { return s.scope == unaskedScope }), 0)
		try(unasked[i:i+1], NeverAsked)
	}

	if slices.Contains(c.Granted, employeeScope) {
		for _, sensitive := range sensitiveColumns {
			tried = append(tried, sensitive.scope)
		}
	}
	outcome.Untried = planday.Difference(planday.APIScopes(c.Granted), tried)
	return outcome
}

func (t Tour) sample(ctx context.Context, s source, standing Standing) Sample {
	reply, err := t.renewingAPI().Call(ctx, http.MethodGet, s.target(t.Visitor.Clock.Now()), nil)
	sample := Sample{Scope: s.scope, Standing: standing, Answer: Answer{Status: reply.Status, Err: err}}
	if err != nil {
		return sample
	}

	var records []json.RawMessage
	_ = json.Unmarshal(find(reply.Body, s.rows).Value, &records) // No list means no rows, and the screen says so.
	records = records[:min(len(records), sampleRows)]

	columns := s.columns
	if s.scope == employeeScope && len(records) > 0 {
		columns, sample.Withheld = withSensitiveColumns(columns, records[0])
	}
	for _, column := range columns {
		sample.Titles = append(sample.Titles, column.title)
	}
	for _, record := range records {
		var row []string
		for _, column := range columns {
			row = append(row, find(record, column.field).Text())
		}
		sample.Rows = append(sample.Rows, row)
	}
	return sample
}

// withSensitiveColumns adds those that a record has, and names the others.
func withSensitiveColumns(columns []column, record json.RawMessage) (all []column, withheld []string) {
	all = slices.Clone(columns)
	for _, sensitive := range sensitiveColumns {
		if find(record, sensitive.field).Present() {
			all = append(all, sensitive.column)
		} else {
			withheld = append(withheld, sensitive.words)
		}
	}
	return all, withheld
}

// find follows names that are joined by dots. A dot alone is the document itself.
func find(document json.RawMessage, path string) ordered.Member {
	member := ordered.Member{Value: document}
	for _, name := range strings.FieldsFunc(path, func(r rune) bool { return r == '.' }) {
		object, _, _ := ordered.ParseObject(string(member.Value)) // What is no object has no members.
		member = object.Get(name)
	}
	return member
}
