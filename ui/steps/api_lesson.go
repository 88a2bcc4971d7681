package steps

import (
	"net/http"
	"net/url"
	"slices"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

// The demo's lesson is one call, whose reply has a field only while its scope is granted.
const (
	lessonPath  = "/hr/v1.0/employees"
	lessonScope = "ssn:read"
)

// sampleID is that of an employee, a department and a group in the sandbox.
const sampleID = "1"

func lessonEntry() callEntry {
	operation, _ := planday.NewCall(http.MethodGet, lessonPath).Operation()
	return callEntry{operation: operation, heading: "Try this first", isLesson: true}
}

func lessonFields() []planday.SpecialField {
	return slices.DeleteFunc(slices.Clone(planday.SpecialFields), func(field planday.SpecialField) bool {
		return field.Scope != lessonScope
	})
}

func lessonRequest(operation planday.Operation) view.Request {
	return view.Request{Operation: operation, Special: lessonFields(), Extra: url.Values{"limit": {"1"}}}
}

func lessonDescription() []theme.Row {
	return []theme.Row{
		theme.Heading("", "See what a scope changes"),
		theme.Paragraph("", "This asks for an employee's social security number. "+
			"The field is there while "+lessonScope+" is granted, and gone when it is not."),
	}
}

// withSampleValues makes a request ready to send to the sandbox, whose people are made up.
func withSampleValues(request view.Request) view.Request {
	for _, name := range slices.Concat(request.Operation.Placeholders(), request.Operation.Required) {
		if request.Values[name] == "" {
			request.Values[name] = sampleID
		}
	}
	if request.Operation.TakesSpecial {
		request.Special = lessonFields()
	}
	return request
}

func (a *apiTab) showsLesson() bool {
	asksForField := slices.ContainsFunc(a.request.Special, func(field planday.SpecialField) bool {
		return field.Scope == lessonScope
	})
	return a.inDemo && asksForField && a.reply.Err == nil
}

// lessonStep returns what to do with the lesson's scope next, and what that does to the field.
func (a *apiTab) lessonStep() (verb, effect string) {
	if slices.Contains(a.standing.Granted, lessonScope) {
		return "untick", "go"
	}
	return "tick", "come"
}

func (a *apiTab) lessonKey() Key {
	verb, _ := a.lessonStep()
	return newKey("t", verb+" it", "Go to the scopes, to "+verb+" "+lessonScope+" and sign in again").
		withAction(EditScopes).
		asEssential()
}

func (a *apiTab) lessonRow() theme.Row {
	verb, effect := a.lessonStep()
	next := "Press t to " + verb + " " + lessonScope + ", sign in again, and see the field " + effect + "."
	return theme.Item(a.theme.Pointer, next)
}

// StartLesson unticks the demo's scope if it was granted, or else ticks it, and highlights it.
func (s *Scopes) StartLesson(granted []string) {
	s.Highlight([]string{lessonScope})

	state := "ticked"
	if slices.Contains(granted, lessonScope) {
		state = "unticked"
		s.remove([]string{lessonScope})
	} else {
		s.add([]string{lessonScope})
	}
	s.note = theme.Paragraph(diagnose.Pass, lessonScope+" is "+state+" now. Press enter to sign in again.")
}
