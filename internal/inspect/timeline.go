package inspect

import (
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/extract"
)

// maxReplyDistance is how many lines may lie between the parts of one HTTP exchange.
const maxReplyDistance = 100

// timeline puts the items of an input together into OAuth's steps, as they are found.
type timeline struct {
	events    []*event
	count     int // Including those that were dropped.
	size      int // Of events.
	leftovers leftovers

	call      call     // The HTTP exchange that is being read.
	waiting   []*event // Token requests with no reply yet.
	retriable []*event // Failures after which no request like theirs has worked yet.

	authorizes []*event
	byState    map[string][]*event
	callbacks  map[string]*event // By their code.
	history    history
}

func newTimeline() *timeline {
	return &timeline{
		byState:   map[string][]*event{},
		callbacks: map[string]*event{},
		history:   newHistory(),
	}
}

func (t *timeline) add(item extract.Item) {
	if item.Entry != t.call.item.Entry {
		t.endCall()
	}
	switch item.Kind {
	case extract.Request:
		t.startCall(item)
	case extract.Status:
		t.setStatus(item)
	case extract.Token:
		t.addToken(item)
	case extract.AuthorizeRequest:
		t.addAuthorize(item)
	case extract.Callback:
		t.addCallback(item)
	case extract.ErrorPage:
		t.addErrorPage(item)
	case extract.TokenRequest:
		t.addTokenRequest(item)
	case extract.Raised:
		t.leftovers.raised = item
	case extract.Revocation:
		t.addRevocation(item)
	default:
		t.addReply(item)
	}
}

func (t *timeline) append(e *event) *event {
	t.count++
	e.number = t.count
	t.events = append(t.events, e)
	t.size += e.size()
	if len(t.events) > maxHeldSteps || t.size > maxHeldSize {
		t.thin(maxHeldSteps / 2)
	}
	return e
}

// last returns the latest event, or an empty one.
func (t *timeline) last() *event {
	if len(t.events) == 0 {
		return &event{}
	}
	return t.events[len(t.events)-1]
}

// finish makes the checks that had to wait for the end of the input.
func (t *timeline) finish() {
	t.endCall()
	for _, e := range t.events {
		checkUnknownState(e)
		checkSentTogether(e)
		if e.accepted { // Then the server saw no fault, and the input must be missing a step.
			e.checks = slices.DeleteFunc(e.checks, e.isExcusedBySuccess)
		}
	}
	if len(t.events) > maxShownSteps {
		t.thin(maxShownSteps / 2)
	}
}

func (t *timeline) addAuthorize(item extract.Item) {
	if item.Uncertain {
		t.leftovers.addUncertain(t.call.describe(item))
		return
	}
	e := newEvent(AuthorizeStep, t.call.describe(item))
	e.stage = diagnose.Authorize
	redirect, _, _ := strings.Cut(e.field("redirect_uri"), "?")
	e.path = pathOf(redirect)
	if earlier := t.sameAuthorize(e); earlier != nil {
		t.call.follow(earlier, item)
		return
	}
	t.index(e)
	t.call.follow(t.append(e), item)
}

// sameAuthorize returns the earlier request that e repeats, as each page of a sign-in does.
func (t *timeline) sameAuthorize(e *event) *event {
	for _, earlier := range slices.Backward(t.byState[stateKey(e.field("state"))]) {
		differs := slices.ContainsFunc([]string{"client_id", "redirect_uri", "scope", "code_challenge", "nonce"},
			func(name string) bool { return earlier.field(name) != e.field(name) })
		isQuoted := slices.Contains(e.item.Layers, extract.PercentEncoding)
		if !differs && (!earlier.answered || isQuoted) {
			return earlier
		}
	}
	if i := slices.IndexFunc(t.authorizes, e.isShortenedCopyOf); i >= 0 {
		return t.authorizes[i]
	}
	return nil
}

// isShortenedCopyOf reports whether e is the start of a request, as a tracker quotes one in its own address.
func (e *event) isShortenedCopyOf(whole *event) bool {
	if !slices.Contains(e.item.Layers, extract.PercentEncoding) || len(e.item.Fields) >= len(whole.item.Fields) {
		return false
	}
	for i, field := range e.item.Fields {
		original := whole.item.Fields[i]
		isWhereCut := i == len(e.item.Fields)-1
		if !isWhereCut && (field.Name != original.Name || field.Text() != original.Text()) {
			return false
		}
	}
	return e.appID() == whole.appID()
}

func (t *timeline) addCallback(item extract.Item) {
	e := newEvent(CallbackStep, t.call.describe(item))
	e.stage = diagnose.Authorize
	e.path = pathOf(e.item.Address)
	if item.Uncertain && !t.isAwaited(e) {
		t.leftovers.addUncertain(e.item)
		return
	}
	if earlier := t.sameCallback(e); earlier != nil {
		t.call.follow(earlier, item)
		return
	}
	t.checkState(e)
	t.index(e)
	t.call.follow(t.append(e), item)
}

// isAwaited reports whether an authorize request shows that an address is a callback.
func (t *timeline) isAwaited(e *event) bool {
	if !e.item.Fields.Has("code") && !e.item.Fields.Has("error") {
		return false
	}
	if state := e.field("state"); state != "" && len(t.byState[stateKey(state)]) > 0 {
		return true
	}
	return e.item.Address != "" && slices.ContainsFunc(t.authorizes, e.isRedirectOf)
}

// sameCallback returns the earlier callback that e repeats: one is sent as a redirect, and then requested.
func (t *timeline) sameCallback(e *event) *event {
	earlier := t.last()
	if code := e.value("code"); code != "" {
		earlier = t.callbacks[codeKey(code)]
	}
	if earlier == nil || earlier.kind != CallbackStep {
		return nil
	}
	for _, name := range []string{"code", "state", "error"} {
		if earlier.field(name) != e.field(name) {
			return nil
		}
	}
	return earlier
}

func (t *timeline) addErrorPage(item extract.Item) {
	e := newEvent(ErrorPageStep, t.call.describe(item))
	if last := t.last(); last.kind != ErrorPageStep || last.field("errorId") != e.field("errorId") {
		t.append(e)
	}
}

// index makes an authorize request or a callback known to the steps after it.
func (t *timeline) index(e *event) {
	switch {
	case e.kind == AuthorizeStep:
		state := stateKey(e.field("state"))
		t.authorizes = appendRecent(t.authorizes, e)
		t.byState[state] = appendRecent(t.byState[state], e)
	case e.kind == CallbackStep && e.value("code") != "":
		t.callbacks[codeKey(e.value("code"))] = e
	}
}

// appendRecent keeps a list of candidates short, so that searching it takes constant time.
func appendRecent(events []*event, e *event) []*event {
	if len(events) == maxCandidates {
		events = slices.Delete(events, 0, 1)
	}
	return append(events, e)
}

func (t *timeline) addTokenRequest(item extract.Item) {
	if !t.call.posts(item, "token") {
		t.endCall()
	}
	e := newEvent(TokenRequestStep, t.call.describeRequest(item))
	e.isInQuery = item.Address != ""
	switch e.field("grant_type") {
	case "authorization_code":
		e.stage = diagnose.Exchange
		e.grant = e.value("code")
	case "refresh_token":
		e.kind = RefreshStep
		e.stage = diagnose.Refresh
		e.grant = e.value("refresh_token")
	}
	t.append(e)
	t.checkTokenRequest(e)

	t.call.step = e
	t.call.answered = false
	if item.Entry == 0 { // A HAR file pairs each request with its reply.
		isStale := func(earlier *event) bool { return item.Line-earlier.item.LastLine > maxReplyDistance }
		t.waiting = appendRecent(slices.DeleteFunc(t.waiting, isStale), e)
	}
}

func (t *timeline) addRevocation(item extract.Item) {
	if strings.Contains(t.call.path(), "introspect") { // It takes the same parameters.
		return
	}
	if !t.call.posts(item, "revo") {
		t.endCall()
	}
	e := t.append(newEvent(RevocationStep, t.call.describeRequest(item)))
	e.stage = diagnose.Revoke
	t.call.step = e
	t.call.answered = false
	t.history.revoke(e)
}

func (t *timeline) addToken(item extract.Item) {
	t.leftovers.addToken(item)
	if item.AsAccess && t.call.isNear(item, maxReplyDistance) {
		t.call.bearer = strings.Clone(item.Token)
		t.call.isBare = item.IsBare
	}
}
