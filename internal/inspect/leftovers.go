package inspect

import (
	"net/http"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/extract"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

const (
	minOpaqueLength = 16 // Anything shorter is more likely a word than a token.
	// With more lines than this around it, something that only looks like OAuth is taken for noise.
	maxOtherLines = 12
	// An exception with its stack trace has at most so many lines. In a longer input, a status could be anyone's.
	maxExceptionLines = 60
)

var formKinds = map[token.Form]Kind{token.Opaque: Opaque, token.Signed: JWT, token.Encrypted: Encrypted}

// leftovers are what an input is explained by if it holds no step.
type leftovers struct {
	reply     *event       // The last whole HTTP reply. Those before it are redirects or a proxy's.
	uncertain *event       // The first thing that has a step's shape.
	status    int          // The last failure that is mentioned with no address.
	raised    extract.Item // The last error of a library's own. Those before it may be its source, in a stack trace.
	token     extract.Item
	hasOther  bool // Another token follows.
}

func (l *leftovers) addReply(item extract.Item) { l.reply = newEvent(TokenReplyStep, item) }

func (l *leftovers) addUncertain(item extract.Item) {
	if l.uncertain == nil && item.Entry == 0 {
		l.uncertain = newEvent(TokenReplyStep, item)
	}
}

func (l *leftovers) addToken(item extract.Item) {
	switch {
	case l.token.Token == item.Token:
		l.token.AsAccess = l.token.AsAccess || item.AsAccess
	case l.token.Token == "", !isJWT(l.token.Token) && isJWT(item.Token):
		l.token = item
		l.token.Token = strings.Clone(item.Token)
	case !l.hasOther:
		l.hasOther = isJWT(item.Token)
	}
}

func isJWT(raw string) bool { return token.Decode(raw).Form != token.Opaque }

func (r *Report) explainLeftovers(l leftovers, input extract.Input) error {
	if l.reply != nil {
		r.Status = l.reply.item.Status
	}
	switch {
	case input.IsHAR:
		return diagnose.Newf("input", "none of this HAR file's %d entries is an OAuth request", input.Entries).
			WithHint("record again with Preserve log turned on, from before the sign-in starts")
	case l.raised.Raised != nil && !isJWT(l.token.Token): // It is all that there is to explain.
		r.Kind = ErrorResponse
		r.Layers = l.raised.Layers
		return nil
	case r.Status >= http.StatusMultipleChoices && (l.uncertain == nil || l.uncertain.item.Kind == extract.ErrorReply):
		return r.explainFailedReply(l)
	case l.uncertain != nil && isMostOf(l.uncertain.item, input) && !l.isTokenBetter():
		return r.explainEvent(l.uncertain)
	case l.token.Token != "":
		return r.explainToken(l)
	case !input.IsLong && text.Trim(input.Text) == "":
		return diagnose.Usagef("there is nothing to inspect").
			WithHint(acceptedInputHint + ", as an argument, in a file or on standard input")
	case r.readOpaqueToken(extract.LoneToken(input.Text)), r.readWebPage(input.Text):
		return nil
	case l.status != 0 && !input.IsLong && input.Lines <= maxExceptionLines:
		r.explainLoneStatus(l.status)
		return nil
	default:
		return diagnose.Newf("input", "this is not a token, a response or an address that can be explained").
			WithHint(acceptedInputHint)
	}
}

func isMostOf(item extract.Item, input extract.Input) bool {
	isOAuthError := strings.Contains(item.Fields.Get("error").Text(), "_") && item.Kind == extract.ErrorReply
	otherLines := input.Lines - (item.LastLine - item.Line + 1)
	return !input.IsLong && (otherLines <= maxOtherLines || isOAuthError || item.Status != 0)
}

// isTokenBetter reports whether the input is a token, beside a stray parameter such as state=open.
func (l *leftovers) isTokenBetter() bool {
	kind := l.uncertain.item.Kind
	return isJWT(l.token.Token) && (kind == extract.Callback || kind == extract.AuthorizeRequest)
}

func (r *Report) explainFailedReply(l leftovers) error {
	l.reply.item.Kind = extract.ErrorReply
	if l.token.AsAccess {
		l.reply.kind = APICallStep
		l.reply.bearer = l.token.Token
	}
	return r.explainEvent(l.reply)
}

// reasonInBody is all that can be said of a bare status.
const reasonInBody = "the reason is in the reply's body, which is not in the input"

// explainLoneStatus explains an exception that says neither who answered nor why.
func (r *Report) explainLoneStatus(status int) {
	r.Kind = ErrorResponse
	r.Status = status
	r.Problem = httpclient.Reply{Status: status}.Unexpected("the server", r.secrets.Text)
	if r.Problem.Kind == diagnose.BadReply {
		r.Problem.OnlySuspect = reasonInBody
		r.Problem.Hint = "have your program print the request's address and the reply's body too, and inspect that"
	}
}

func (r *Report) explainToken(l leftovers) error {
	r.Layers = l.token.Layers
	jwt := token.Decode(l.token.Token)
	if jwt.Form == token.Opaque {
		r.explainOpaqueToken(jwt.Raw)
		return nil
	}

	r.Kind = formKinds[jwt.Form]
	r.addToken(Token{JWT: jwt}, l.token.AsAccess)
	if l.token.IsBare {
		r.Checks = append(r.Checks, checkAuthorization(jwt.Raw)...)
	}
	if l.status != 0 {
		r.Checks.Addf("status", diagnose.Warn, "the input also mentions %s, but not which request got it",
			httpclient.StatusLine(l.status)).
			SetNext("give the request's address and status together, as curl -v prints them")
	}
	if l.hasOther {
		r.Checks.Addf("input", diagnose.Warn, "another token follows; only the first is explained")
	}
	return r.tokenError()
}

// readOpaqueToken explains value as a token with no readable parts, and reports whether it could be one.
func (r *Report) readOpaqueToken(value string) bool {
	const bearerPunctuation = "-._~+/=" // RFC 6750, section 2.1.
	if len(value) < minOpaqueLength || !text.IsAlphanumericOr(value, bearerPunctuation) {
		return false
	}
	r.explainOpaqueToken(value)
	return true
}

func (r *Report) explainOpaqueToken(value string) {
	r.Kind = Opaque
	r.opaque = value
	if planday.IsAppID(value) {
		r.Checks.Addf("form", diagnose.Skip, "a UUID: probably an App ID, and not a token")
		return
	}
	r.Checks.Addf("form", diagnose.Skip,
		"%d characters with no readable parts: an opaque token, probably a refresh token, or else a code", len(value))
}

// readWebPage explains content as a page that came in place of a response, and reports whether it is one.
func (r *Report) readWebPage(content string) bool {
	if start := strings.Index(content, "\n<"); r.Status != 0 && start >= 0 { // After the reply's head.
		content = content[start:]
	}
	page := httpclient.Reply{Status: r.Status, Body: []byte(content)}
	if !page.IsHTML() {
		return false
	}
	r.Kind = ErrorResponse
	r.Problem = diagnose.New(diagnose.HTMLReply)
	r.Problem.Excerpt = page.Summary(r.secrets.Text)
	return true
}
