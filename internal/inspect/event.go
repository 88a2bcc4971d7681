package inspect

import (
	"net/http"
	"slices"
	"strings"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/extract"
	"planday-connect/internal/identityserver"
	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

// event is a step as it was found, before it is explained.
type event struct {
	number int
	kind   StepKind
	item   extract.Item   // With the method, address and status of the call that it was part of.
	stage  diagnose.Stage // For an error in it.
	path   string         // Of a callback, of the one that an authorize request asks for, or of a call that failed.
	bearer string         // The token that an API call sent.
	answer extract.Item   // A revocation's error, since its reply is no step of its own.
	checks diagnose.Checks

	// Of a token or revocation request.
	mistakes  identityserver.Mistakes
	outcome   outcome
	isInQuery bool

	request     *event   // Of a reply, if it is certain.
	origins     []*event // The authorize requests that it may stem from.
	suspects    []*event // Of a callback with an unknown state: the authorize requests that were waiting.
	isUnmatched bool     // Of a callback: authorize requests came before it, and none had its state.
	isSure      bool     // Its origins are known by more than their order.
	answered    bool
	accepted    bool   // Its reply held tokens.
	workedAt    string // Of a failure: where a later request like it worked, such as "on line 7".

	// Of a token request.
	grant          string // Its code or refresh token.
	sentBefore     int    // The step that sent the same code, if that had no reply yet.
	hasIssuedGrant bool   // Its grant is exactly what an earlier step gave; for a refresh, to the same app.
	isRetry        bool   // The last request with the same code met an outage.
	hasRival       bool   // Another was waiting for its reply at the same time,
	hasRivalStage  bool   // and was of another kind.
}

// newEvent copies what it keeps, so that the window of input in which the item was found can be freed.
func newEvent(kind StepKind, item extract.Item) *event {
	item.Method = strings.Clone(item.Method)
	item.Address = strings.Clone(item.Address)
	item.Query = strings.Clone(item.Query)
	item.Body = strings.Clone(item.Body)
	item.Header = cloneHeader(item.Header)
	item.Sent = cloneHeader(item.Sent)
	item.Fields = slices.Clone(item.Fields)
	for i, field := range item.Fields {
		item.Fields[i].Name = strings.Clone(field.Name)
	}
	return &event{kind: kind, item: item, stage: diagnose.AnyToken}
}

func cloneHeader(header http.Header) http.Header {
	header = header.Clone()
	for _, values := range header {
		for i, value := range values {
			values[i] = strings.Clone(value)
		}
	}
	return header
}

func (e *event) field(name string) string { return e.item.Fields.Get(name).Text() }

// time returns when the step happened, if a HAR file or the Date of the reply says.
func (e *event) time() time.Time {
	if !e.item.Time.IsZero() {
		return e.item.Time
	}
	date, _ := http.ParseTime(e.item.Header.Get("Date")) // It is zero if there is none.
	return date
}

// value returns a field, or "" if whoever shared the input has masked or shortened it.
func (e *event) value(name string) string {
	if value := e.field(name); !isMasked(value) {
		return value
	}
	return ""
}

func isMasked(value string) bool {
	lower := strings.ToLower(value)
	marks := []string{"...", "\u2026", "**", "xxxx", "redacted", "hidden", "removed", "filtered", "masked", "your_"}
	for _, mark := range marks {
		if strings.Contains(lower, mark) {
			return true
		}
	}
	isJSON := strings.Contains(value, `":`) // Some apps keep an object in their state.
	isPlaceholder := value != "" && strings.ContainsAny(value[:1], "<[{$") && !isJSON
	return isPlaceholder || lower == "xxx"
}

// refused reports whether a server answered with an error.
func (e *event) refused() bool {
	switch e.kind {
	case CallbackStep:
		return e.item.Fields.Has("error") // Its status is the app's own.
	case ErrorPageStep:
		return true
	default:
		return e.item.Kind == extract.ErrorReply || e.item.Status >= http.StatusBadRequest || e.answer.Fields != nil
	}
}

func (e *event) failed() bool {
	return e.refused() || len(e.checks.WithStatus(diagnose.Fail)) > 0
}

// size is roughly the memory that the event holds.
func (e *event) size() int {
	size := len(e.item.Body) + len(e.item.Query) + len(e.bearer)
	for _, field := range slices.Concat(e.item.Fields, e.answer.Fields) {
		size += len(field.Name) + len(field.Value)
	}
	for _, values := range e.item.Header {
		size += len(strings.Join(values, ""))
	}
	return size
}

// related returns the earlier events that explain this one.
func (e *event) related() []*event {
	related := slices.Concat(e.origins, e.suspects)
	if e.request != nil {
		related = append(related, e.request)
		related = append(related, e.request.origins...)
	}
	return related
}

func (e *event) idToken() token.JWT { return token.Decode(text.JoinWrapped(e.value("id_token"))) }
