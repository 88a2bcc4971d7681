package inspect

import (
	"errors"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/redact"
	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

const (
	maxWrapperDepth = 3  // How many JSON objects are opened in search of what they wrap.
	minOpaqueLength = 16 // Anything shorter is more likely a word than a token.
)

// identify works out what s is and explains it. It leaves Kind empty if s is nothing it knows.
// Depth counts the wrappers that were opened to reach s.
func (r *Report) identify(s string, depth int) error {
	if err := r.readFirstMatch(s, depth); err != nil {
		return err
	}
	for _, t := range r.Tokens {
		if t.Err != nil {
			return UnreadableInput(t.Err)
		}
	}
	return nil
}

// readFirstMatch tries each kind of input in turn. A kind that can hold another comes before it.
func (r *Report) readFirstMatch(s string, depth int) error {
	// Nested arrays hold no object for findObject to refuse.
	if _, _, err := token.ParseObject(s); errors.Is(err, token.ErrTooDeep) {
		return UnreadableInput(err)
	}
	object, rest, parseErr := findObject(s)
	if errors.Is(parseErr, token.ErrTooDeep) {
		return UnreadableInput(parseErr)
	}
	learnObjects(r.secrets, object)
	if r.readJSONResponse(object, rest, parseErr) {
		return nil
	}

	var found bool
	var err error
	if len(object) > 0 {
		found, err = r.readWrapped(object, depth)
	} else {
		found, err = r.readQuery(s)
	}
	if found || err != nil {
		return err
	}

	if !r.readJWT(s) {
		r.readOpaqueToken(s)
	}
	return nil
}

// readJSONResponse explains what findObject returned as a response, and reports whether it is one.
func (r *Report) readJSONResponse(object token.Object, rest string, parseErr error) bool {
	complete := parseErr == nil
	if !r.readResponse(object, complete) {
		return false
	}

	lastField := r.quote(object[len(object)-1].Name)
	switch {
	case errors.Is(parseErr, token.ErrCut):
		r.Checks.Addf("input", diagnose.Warn, "the JSON is cut short after %s, so the rest is not shown", lastField)
	case parseErr != nil:
		r.Checks.Addf("input", diagnose.Warn, "the JSON is malformed after %s, so the rest is not shown", lastField)
	case strings.Contains(rest, "_token"), strings.Contains(rest, `"error"`):
		r.Checks.Addf("input", diagnose.Warn, "another response follows; only the first is explained")
	}
	return true
}

// readWrapped explains the first value in wrapper that it knows, and reports whether there is one.
// A structured log wraps a response in an object of its own.
func (r *Report) readWrapped(wrapper token.Object, depth int) (bool, error) {
	if depth >= maxWrapperDepth {
		return false, nil
	}
	for _, member := range wrapper {
		value := member.Text()
		if !strings.ContainsAny(value, "{=.") { // Neither JSON, a query nor a JWT.
			continue
		}

		inner := Report{Status: r.Status, expected: r.expected, secrets: r.secrets}
		if err := inner.identify(value, depth+1); err != nil {
			return false, err
		}
		if inner.Kind != "" && inner.Kind != Opaque {
			*r = inner
			return true, nil
		}
	}
	return false, nil
}

// readQuery explains the first address or form-encoded response in s, and reports whether there is one.
func (r *Report) readQuery(s string) (bool, error) {
	params, ok := findQuery(s)
	if !ok {
		return false, nil
	}
	for _, param := range params {
		// A value that runs on has other lines glued to it, and the raw input has told what is secret in those.
		if redact.IsSecret(param.Name, param.Text()) && text.IsVisibleASCII(param.Text()) {
			r.secrets.Add(param.Text())
		}
	}
	if params.Has("grant_type") {
		return false, diagnose.Newf("input", "this is a token request, not its response").
			WithHint("give what the server answered")
	}
	if r.readAddress(params, s) {
		return true, nil
	}
	const complete = true // A form does not show where it was cut.
	return r.readResponse(params, complete), nil
}

// readJWT explains the first JWT in s, and reports whether there is one.
func (r *Report) readJWT(s string) bool {
	raw, anotherFollows := findJWT(s)
	jwt := token.Decode(raw)
	switch jwt.Form {
	case token.Opaque:
		return false
	case token.Encrypted:
		r.Kind = Encrypted
	case token.Signed:
		r.Kind = JWT
	}

	usedAsAccess := strings.Contains(strings.ToLower(s), "bearer")
	r.addToken(Token{JWT: jwt}, usedAsAccess)
	if anotherFollows {
		r.Checks.Addf("input", diagnose.Warn, "another token follows; only the first is explained")
	}
	return true
}

// readOpaqueToken explains s as a token with no readable parts, if it could be one.
func (r *Report) readOpaqueToken(s string) {
	const bearerPunctuation = "-._~+/=" // RFC 6750, section 2.1.
	value := ExtractToken(s, "token")
	if len(value) < minOpaqueLength || !text.IsAlphanumericOr(value, bearerPunctuation) {
		return
	}

	r.Kind = Opaque
	if planday.IsAppID(value) {
		r.Checks.Addf("form", diagnose.Skip, "a UUID: probably an App ID, and not a token")
		return
	}
	r.Checks.Addf("form", diagnose.Skip,
		"%d characters with no readable parts: an opaque token, probably a refresh token, or else a code", len(value))
}
