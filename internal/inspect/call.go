package inspect

import (
	"cmp"
	"net/http"
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/extract"
)

// maxMentionDistance is how many lines a body may be from a mere mention of its status.
const maxMentionDistance = 3

// apiSections are the first part of the paths of Planday's API. A version comes next.
var apiSections = []string{
	"absence", "contractrules", "hr", "pay", "payroll", "portal", "punchclock", "reports", "revenue", "scheduling",
	"securitygroups",
}

// call is one HTTP exchange, or as much of it as the input shows.
type call struct {
	item     extract.Item // Its method, address, status, and the head and body of a reply that failed.
	bearer   string
	isBare   bool         // Its token came with no scheme before it.
	step     *event       // What its request was.
	reply    extract.Item // The error in its reply, unless that is a step already.
	answered bool         // Its reply is a step already.
}

// pathOf returns an address's path, in the form in which two are compared.
func pathOf(address string) string {
	if _, rest, ok := strings.Cut(address, "://"); ok {
		_, address, _ = strings.Cut(rest, "/")
	}
	return "/" + strings.ToLower(strings.Trim(address, "/"))
}

func isTokenEndpoint(address string) bool {
	path := pathOf(address)
	return strings.HasSuffix(path, "/token") && (strings.Contains(path, "connect") || strings.Contains(path, "oauth"))
}

func (c *call) path() string { return pathOf(c.item.Address) }

func (c *call) isToken() bool {
	hasTokenRequest := c.step != nil && c.step.item.Kind == extract.TokenRequest
	return hasTokenRequest || isTokenEndpoint(c.item.Address)
}

func (c *call) isRevocation() bool {
	hasRevocation := c.step != nil && c.step.kind == RevocationStep
	return hasRevocation || strings.HasSuffix(c.path(), "/connect/revocation")
}

func (c *call) isOAuth() bool { return c.isToken() || c.isRevocation() }

// isAPI reports whether the call went to Planday's API. A log or a HAR file is full of calls to others.
func (c *call) isAPI() bool {
	if c.isOAuth() {
		return false
	}
	section, _, isVersioned := strings.Cut(c.path()[1:], "/v1")
	hasAPIPath := isVersioned && slices.Contains(apiSections, section)
	return hasAPIPath || strings.Contains(c.item.Address, "//openapi.planday.com/")
}

// isAnotherServices reports whether a reply came from an address that has no part in OAuth or Planday's API.
func (c *call) isAnotherServices(reply extract.Item) bool {
	isItsReply := reply.Entry != 0 || reply.Line == c.item.Line
	mayBeOAuth := slices.ContainsFunc([]string{"auth", "token", "connect", "planday"}, func(word string) bool {
		return strings.Contains(strings.ToLower(c.item.Address), word)
	})
	return isItsReply && strings.Contains(c.item.Address, "://") && c.step == nil && !mayBeOAuth && !c.isAPI()
}

func (c *call) isNear(item extract.Item, lines int) bool {
	if item.Entry != 0 {
		return item.Entry == c.item.Entry
	}
	return c.item.Line > 0 && item.Line-c.item.LastLine <= lines
}

// owns reports whether a reply is this call's, and not just the next thing in a log.
func (c *call) owns(reply extract.Item) bool {
	if reply.Entry != 0 {
		return true
	}
	contradicts := c.item.Status != 0 && (c.item.Status >= http.StatusBadRequest) != (reply.Kind == extract.ErrorReply)
	switch {
	case c.answered:
		return false
	case c.item.Header != nil:
		return c.isNear(reply, maxReplyDistance)
	case contradicts:
		return false
	case c.isOAuth():
		return c.item.Line == 0 || c.isNear(reply, maxReplyDistance)
	default:
		return (c.item.Address == "" || c.isAPI()) && c.isNear(reply, maxMentionDistance)
	}
}

// offer keeps the first error in a call's reply.
func (c *call) offer(reply extract.Item) {
	if c.reply.Kind == extract.Unknown {
		c.reply = reply
	}
}

// describe adds to an address what the call says about it: it was the request, or else the redirect in the reply.
func (c *call) describe(item extract.Item) extract.Item {
	isRedirect := c.item.Status >= http.StatusMultipleChoices && c.item.Status < http.StatusBadRequest
	switch {
	case c.isRequestFor(item):
		item.Method = c.item.Method
		item.Address = cmp.Or(item.Address, c.item.Address)
	case isRedirect && c.item.Header != nil && item.Entry == 0 && c.isNear(item, maxReplyDistance):
		item.Status = c.item.Status
		item.Layers = extract.MergeLayers(item.Layers, extract.HTTP)
		c.answered = true
	}
	return item
}

func (c *call) isRequestFor(item extract.Item) bool {
	isOpen := c.item.Status == 0 || item.Line == c.item.Line
	isBody := item.Address == "" && c.item.Method == http.MethodPost && isOpen
	isTarget := item.Address != "" && item.Address == c.item.Address
	return c.step == nil && (isBody || isTarget) && c.isNear(item, maxReplyDistance)
}

// follow gives a step the status of this call, when that comes, if the call is a request for it.
func (c *call) follow(e *event, item extract.Item) {
	if c.isRequestFor(item) {
		c.step = e
	}
}

// posts reports whether a form is this call's, and not just the next thing in a log.
// The endpoint is a part of the path that such a form is sent to.
func (c *call) posts(form extract.Item, endpoint string) bool {
	if form.Entry != 0 {
		return true
	}
	fits := strings.Contains(c.path(), endpoint) || form.Line == c.item.Line
	return fits && c.step == nil && !c.answered && c.isNear(form, maxReplyDistance)
}

// describeRequest adds to a form where it was posted.
func (c *call) describeRequest(item extract.Item) extract.Item {
	if c.item.Method != "" {
		item.Method = c.item.Method
		item.Address = cmp.Or(item.Address, c.item.Address)
		item.Sent = c.item.Sent
	}
	return item
}

// describeReply adds to a body the call that it answers, if that is this one.
func (c *call) describeReply(item extract.Item) extract.Item {
	if !c.owns(item) {
		return item
	}
	return c.withReply(item)
}

func (c *call) withReply(body extract.Item) extract.Item {
	if body.Kind == extract.Unknown {
		body = c.item
		body.Kind = extract.Unknown
	}
	body.Method = c.item.Method
	body.Address = cmp.Or(body.Address, c.item.Address)
	body.Query = c.item.Query
	body.Status = c.item.Status
	body.Header = c.item.Header
	body.Body = c.item.Body
	body.Tunnel = c.item.Tunnel
	if c.item.Header != nil && c.item.Entry == 0 {
		body.Layers = extract.MergeLayers(body.Layers, extract.HTTP)
	}
	return body
}

func (t *timeline) startCall(item extract.Item) {
	c := &t.call
	isSameCall := item.Entry == 0 && c.item.Status == 0 && !c.answered && c.path() == pathOf(item.Address)
	startsAgain := item.Status == 0 && (c.step != nil || c.bearer != "")
	if isSameCall && !startsAgain { // A log may give a request when it starts, and again when it ends.
		if item.Sent == nil {
			item.Sent = c.item.Sent
		}
		c.item = item
		return
	}
	t.endCall()
	t.call = call{item: item}
}

func (t *timeline) setStatus(item extract.Item) {
	c := &t.call
	reach := maxMentionDistance
	if item.Header != nil || item.Address != "" || item.Tunnel != 0 || c.isOAuth() {
		reach = maxReplyDistance
	}
	isElsewhere := item.Address != "" && pathOf(item.Address) != c.path()
	isRepeat := c.item.Status == item.Status && !c.answered && (c.item.Header == nil || item.Header == nil)
	isOpen := c.item.Status == 0 || isRepeat
	hasOnlyBody := c.item.Line == 0 && c.step != nil

	if isElsewhere || !isOpen || (!hasOnlyBody && !c.isNear(item, reach)) {
		t.endCall()
		t.call = call{item: item}
		return
	}
	c.item.Status = item.Status
	c.item.Line = item.Line
	c.item.LastLine = item.LastLine
	c.item.Tunnel = cmp.Or(c.item.Tunnel, item.Tunnel)
	if item.Header != nil {
		c.item.Header = item.Header
		c.item.Body = item.Body
	}
}

// endCall makes a step of what the current call has shown, if its body has not become one.
func (t *timeline) endCall() {
	c := &t.call
	defer func() { t.call = call{} }()
	if c.answered || c.item.Method == http.MethodOptions {
		return
	}

	reply := c.withReply(c.reply)
	failed := reply.Status >= http.StatusBadRequest
	isBareReply := c.item.Address == "" && c.item.Header != nil
	if reply.Status >= http.StatusOK && reply.Status < http.StatusMultipleChoices {
		t.markRetried(APICallStep, reply)
	}
	switch {
	case c.isRevocation():
		t.endRevocation(reply)
	case c.isToken(), isBareReply && len(t.waiting) > 0:
		if reply.Status != 0 {
			t.addTokenReply(reply)
		} else if c.item.Entry != 0 && c.step != nil {
			c.step.checks.Addf("status", diagnose.Fail,
				"the browser recorded no reply: the request was blocked, as by CORS, cancelled or cut off")
		}
	case c.step != nil:
		c.step.item.Status = cmp.Or(reply.Status, c.step.item.Status)
	case c.isAPI() && (failed || t.isMisauthorized(c)), t.isRefusedToken(reply.Status, isBareReply):
		t.addAPICall(reply)
	case c.item.Header != nil && reply.Entry == 0, reply.Tunnel != 0:
		t.leftovers.addReply(reply)
	case failed && c.item.Address == "":
		t.leftovers.status = reply.Status
	}
}

// isMisauthorized reports whether a call sent the wrong token, or sent it in the wrong way.
func (t *timeline) isMisauthorized(c *call) bool {
	return t.history.isMisused(c.bearer) || c.checkAuthorization() != nil
}

// isRefusedToken reports whether a call to an unknown address failed for a token that belongs to these steps.
func (t *timeline) isRefusedToken(status int, isBareReply bool) bool {
	if status != http.StatusUnauthorized && status != http.StatusForbidden {
		return false
	}
	return t.history.knows(t.call.bearer) || (isBareReply && t.count > 0)
}

func (t *timeline) endRevocation(reply extract.Item) {
	e := t.call.step
	if e == nil && reply.Status == 0 {
		return
	}
	if e == nil {
		e = t.append(newEvent(RevocationStep, t.call.item))
		e.item.Kind = extract.Revocation
	}
	e.item.Status = reply.Status
	e.answer = newEvent(TokenReplyStep, reply).item
	e.outcome = outcomeOf(e.answer)
	if e.refused() {
		t.history.undoRevoke(e)
	}
}
