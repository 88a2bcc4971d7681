package peel

import (
	"net/http"
	"slices"
	"strings"

	"planday-connect/internal/redact"
	"planday-connect/internal/token"
)

// minCodeLength tells an authorization code from a country's, a product's or a status.
const minCodeLength = 16

// recogniseQuery says what the parameters of an address or a form are. The address is empty for a form.
func recogniseQuery(params token.Object, address string, isQuery bool) Item {
	item := Item{Fields: params, Address: address}
	path := strings.ToLower(address)
	switch {
	case params.Has("grant_type"):
		item.Kind = TokenRequest
	case params.Has("access_token"):
		item.Kind = TokenReply
		item.Weak = isQuery && !params.Has("token_type") // Some APIs take their token in the query.
	case isRevocation(params):
		item.Kind = Revocation
	case params.Has("errorId"):
		item.Kind = ErrorPage
	case params.Has("client_id"), params.Has("response_type"):
		item.Kind = AuthorizeRequest
		hasBoth := params.Has("client_id") && (params.Has("response_type") || params.Has("redirect_uri"))
		item.Weak = !hasBoth && !strings.HasSuffix(path, "/authorize")
	case params.Has("error"):
		item.Kind = ErrorReply
		if isQuery || params.Has("state") {
			item.Kind = Callback
		}
		item.Weak = !hasOAuthError(params)
	case params.Has("code"), params.Has("state"):
		item.Kind = Callback
		leadsBack := containsAny(path, "callback", "/cb", "signin", "oauth", "oidc", "redirect")
		hasCode := looksLikeCode(params.Get("code").Text()) && params.Has("state")
		item.Weak = !hasCode && !leadsBack
	}
	return item
}

// recogniseObject says what the members of an object are.
func recogniseObject(fields token.Object) Item {
	item := Item{Fields: fields}
	hasError := fields.Has("error") && fields.Get("error").Text() != ""
	switch {
	case hasError:
		item.Kind = ErrorReply
		item.Weak = !hasOAuthError(fields)
	case isProblemDetails(fields):
		item.Kind = ErrorReply
		item.Weak = true
	case isTokenRequest(fields):
		item.Kind = TokenRequest
	case hasString(fields, "access_token", "id_token", "refresh_token"):
		item.Kind = TokenReply
	case hasString(fields, "token") && fields.Has("token_type_hint"):
		item.Kind = Revocation
	case fields.Has("client_id") && fields.Has("response_type") && fields.Has("redirect_uri"):
		item.Kind = AuthorizeRequest
	case looksLikeCode(fields.Get("code").Text()) && hasString(fields, "state"):
		item.Kind = Callback
	}
	return item
}

func isTokenRequest(fields token.Object) bool {
	return hasString(fields, "grant_type") && !fields.Has("access_token") &&
		hasString(fields, "code", "refresh_token", "client_id")
}

func isRevocation(params token.Object) bool {
	return params.Has("token") && (params.Has("token_type_hint") || params.Has("client_id"))
}

func isProblemDetails(fields token.Object) bool {
	status, _ := fields.Get("status").Seconds() // It reads any whole number, quoted or not.
	return fields.Has("title") && status >= http.StatusBadRequest
}

func hasOAuthError(fields token.Object) bool {
	code := fields.Get("error").Text()
	isDescribedCode := code != "" && all(code, isWordByte) && fields.Has("error_description")
	return isErrorCode(code) || isDescribedCode
}

func looksLikeCode(s string) bool {
	isIdentifier := !strings.ContainsAny(s, "0123456789") && strings.Contains(s, "_")
	return len(s) >= minCodeLength && !isIdentifier && !strings.ContainsAny(s, " {")
}

func hasString(fields token.Object, names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return fields.Get(name).IsString() })
}

// recognisePrinted is recogniseObject for what a program printed, which has its own names for the fields.
func recognisePrinted(members []value) Item {
	fields := make(token.Object, len(members))
	renamed := false
	known := 0
	for i, member := range members {
		name := canonicalName(member.name)
		if name != "" {
			renamed = renamed || name != member.name
			member = member.asParameter(name)
			known++
		}
		fields[i] = member.member()
	}

	item := recogniseObject(fields)
	item.Partial = renamed // A library's object holds what the library cares about.
	isLoneToken := item.Kind == TokenReply && renamed && known == 1
	if isLoneToken || (item.Weak && renamed) {
		return Item{}
	}
	return item
}

// learn remembers the secrets that parsing has paired with their names, and those in the layers of the other values.
func (s *scanner) learn(fields token.Object) {
	for _, field := range fields {
		switch value := field.Text(); {
		case field.IsString() && redact.IsSecretName(field.Name):
			s.learnValue(field.Name, value)
		case strings.Contains(value, "\n"): // The gate knows every carrier but those that span lines.
			s.itemsIn(value)
		}
	}
}

func (s *scanner) learnValue(name, value string) {
	isSentence := strings.Count(value, " ") > 1 // The raw text has told what is secret in it.
	if !isSentence && redact.IsSecret(name, value) {
		s.secrets.Add(value)
	}
}
