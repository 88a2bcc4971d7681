package inspect

import (
	"net/http"
	"slices"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/extract"
)

// addReply finds what a token response or an error answers.
func (t *timeline) addReply(item extract.Item) {
	owned := t.call.owns(item)
	code := item.Fields.Get("error").Text()
	isFromAPI := owned && t.call.isAPI() && item.Kind == extract.ErrorReply && !isTokenEndpointError(code)
	isExpected := owned && t.call.item.Status >= http.StatusBadRequest && t.call.isOAuth()
	if item.Kind == extract.ErrorReply && !isTokenEndpointError(code) && t.call.isAnotherServices(item) {
		item.Uncertain = true
	}

	switch {
	case isFromAPI, item.Uncertain && isExpected:
		t.call.offer(item)
	case item.Uncertain:
		t.leftovers.addUncertain(t.call.describeReply(item))
		if owned {
			t.call.offer(item)
		}
	case owned && t.call.isRevocation() && item.Kind == extract.ErrorReply:
		t.call.offer(item)
	case code == "invalid_token", code == "insufficient_scope":
		t.addAPICall(t.call.describeReply(item))
	default:
		if !owned && t.call.isToken() && t.call.item.Status >= http.StatusBadRequest {
			t.endCall() // Its failure came first, and must be the earlier step.
		}
		t.addTokenReply(t.call.describeReply(item))
		t.call.answered = t.call.answered || (owned && !t.call.isAPI())
	}
}

func isTokenEndpointError(code string) bool {
	return slices.Contains([]string{"invalid_grant", "invalid_client", "unauthorized_client"}, code)
}

func (t *timeline) addTokenReply(item extract.Item) {
	e := newEvent(TokenReplyStep, item)
	if t.mergeRepeat(e) {
		return
	}
	e.request, e.stage = t.answer(item)
	if e.stage == diagnose.AnyToken && t.isAuthorizeError(e) {
		e.kind = ErrorPageStep
		e.stage = diagnose.Authorize
	}
	t.append(e)
	t.checkReply(e)
}

// isAuthorizeError reports whether an error that answers no token request is the authorize endpoint's.
func (t *timeline) isAuthorizeError(e *event) bool {
	switch e.field("error") {
	case "access_denied", "login_required", "consent_required", "interaction_required", "unsupported_response_type":
		return true
	case "invalid_scope", "unauthorized_client", "invalid_request":
		return t.last().kind == AuthorizeStep && !isTokenEndpoint(e.item.Address)
	default:
		return false
	}
}

// mergeRepeat reports whether e is the last step over again. A log gives a reply's
// status, then its body, and then the exception that it caused, perhaps several times.
func (t *timeline) mergeRepeat(e *event) bool {
	last := t.last()
	isReply := last.kind == TokenReplyStep || last.kind == ErrorPageStep || last.kind == CallbackStep
	if !isReply || e.item.Entry != 0 || e.item.Fields == nil {
		return false
	}

	wasOnlyStatus := last.item.Fields == nil && last.refused() == e.refused() &&
		e.item.Line-last.item.LastLine <= maxReplyDistance
	isSame := e.field("error") == last.field("error") && e.field("access_token") == last.field("access_token") &&
		e.field("refresh_token") == last.field("refresh_token") && last.item.Fields != nil
	isRepeat := isSame && len(t.waiting) == 0 && last.refused() == e.refused()
	if !wasOnlyStatus && !isRepeat {
		return false
	}

	last.item.InRefresh = last.item.InRefresh || e.item.InRefresh
	if len(e.item.Fields) > len(last.item.Fields) && last.kind != CallbackStep {
		t.size += e.size()
		last.item.Kind = e.item.Kind
		last.item.Fields = e.item.Fields
		last.item.Partial = e.item.Partial
		last.item.JSONErr = e.item.JSONErr
		last.item.Layers = extract.MergeLayers(last.item.Layers, e.item.Layers...)
	}
	if wasOnlyStatus {
		t.checkReply(last)
	}
	return true
}

// answer takes the request that a reply answers off those that wait. Of several,
// none is returned unless they are all alike, and no stage unless they share it.
func (t *timeline) answer(reply extract.Item) (request *event, stage diagnose.Stage) {
	if reply.Entry != 0 {
		request = t.call.step
		if request == nil || request.item.Kind != extract.TokenRequest {
			return nil, diagnose.AnyToken
		}
		request.answered = true
		return request, request.stage
	}
	if len(t.waiting) == 0 {
		return nil, diagnose.AnyToken
	}

	markRivals(t.waiting)
	first := t.waiting[0]
	t.waiting = t.waiting[1:]
	first.answered = true
	switch {
	case first.hasRivalStage:
		return nil, diagnose.AnyToken
	case first.hasRival:
		return nil, first.stage
	default:
		return first, first.stage
	}
}

// markRivals marks requests that wait together, since their replies may come in any order.
func markRivals(waiting []*event) {
	first := waiting[0]
	otherStage := slices.ContainsFunc(waiting, func(e *event) bool { return e.stage != first.stage })
	otherGrant := slices.ContainsFunc(waiting, func(e *event) bool { return e.grant != first.grant })
	for _, e := range waiting {
		e.hasRivalStage = e.hasRivalStage || otherStage
		e.hasRival = e.hasRival || otherGrant
	}
}

func (t *timeline) addAPICall(item extract.Item) {
	e := newEvent(APICallStep, item)
	e.bearer = t.call.bearer
	e.checks = append(t.call.checkAuthorization(), t.call.checkCredentials()...)
	t.call.answered = true
	t.append(e)
	t.checkBearer(e)
	e.checks = append(e.checks, t.call.checkClientID()...)
	t.awaitRetry(e)
}
