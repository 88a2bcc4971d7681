package extract

import (
	"net/http"
	"slices"
	"strings"

	"planday-connect/internal/ordered"
)

// minCodeLength tells an authorization code from a country's, a product's or a status.
const minCodeLength = 16

var addedName = lazyRegexp(`(?i)expir(?:y|ation|es$|es_?(?:at|on))|created|issued|obtained|updated|saved|timestamp|` +
	`^(?:client_?id|token_?ur[il]|profile|provider|account|user)`)

// recogniseQuery says what the parameters of an address or a form are. The address is empty for a form.
func recogniseQuery(params ordered.Object, address string, isQuery bool) Item {
	item := Item{Fields: params, Address: address}
	path := strings.ToLower(address)
	switch {
	case params.Has("grant_type"):
		item.Kind = TokenRequest
	case params.Has("access_token"):
		item.Kind = TokenReply
		item.Uncertain = isQuery && !params.Has("token_type") // Some APIs take their token in the query.
	case isRevocation(params):
		item.Kind = Revocation
	case params.Has("errorId"):
		item.Kind = ErrorPage
	case params.Has("client_id"), params.Has("response_type"):
		item.Kind = AuthorizeRequest
		hasBoth := params.Has("client_id") && (params.Has("response_type") || params.Has("redirect_uri"))
		item.Uncertain = !hasBoth && !strings.HasSuffix(path, "/authorize")
	case params.Has("error"):
		item.Kind = ErrorReply
		if isQuery || params.Has("state") {
			item.Kind = Callback
		}
		item.Uncertain = !hasOAuthError(params)
	case params.Has("code"), params.Has("state"):
		item.Kind = Callback
		leadsBack := containsAny(path, "callback", "/cb", "signin", "oauth", "oidc", "redirect")
		hasCode := looksLikeCode(params.Get("code").Text()) && params.Has("state")
		item.Uncertain = !hasCode && !leadsBack
	}
	return item
}

// recogniseObject says what the members of an object are.
func recogniseObject(fields ordered.Object) Item {
	item := Item{Fields: fields}
	hasError := fields.Has("error") && fields.Get("error").Text() != ""
	switch {
	case hasError:
		item.Kind = ErrorReply
		item.Uncertain = !hasOAuthError(fields)
	case isProblemDetails(fields):
		item.Kind = ErrorReply
		item.Uncertain = true
	case isTokenRequest(fields):
		item.Kind = TokenRequest
	case hasString(fields, "access_token", "id_token", "refresh_token"):
		item.Kind = TokenReply
		item.Partial = isSaved(fields)
	case hasString(fields, "token") && fields.Has("token_type_hint"):
		item.Kind = Revocation
	case fields.Has("client_id") && fields.Has("response_type") && fields.Has("redirect_uri"):
		item.Kind = AuthorizeRequest
	case looksLikeCode(fields.Get("code").Text()) && hasString(fields, "state"):
		item.Kind = Callback
	}
	return item
}

// isTokenRequest tells a request from an app's settings, which may name a grant type and an App ID too.
func isTokenRequest(fields ordered.Object) bool {
	isSent := hasString(fields, "code", "refresh_token") ||
		(hasString(fields, "client_id") && strings.Contains(fields.Get("grant_type").Text(), "_"))
	return hasString(fields, "grant_type") && !fields.Has("access_token") && isSent
}

// isSaved reports whether tokens are as a library or a browser kept them, and not as a server sent them.
// Such a program adds the time of expiry or whose tokens they are, and drops what it has no use for.
func isSaved(fields ordered.Object) bool {
	isAdded := func(field ordered.Member) bool { return addedName().MatchString(field.Name) }
	isForLater := !fields.Has("access_token") || (fields.Has("refresh_token") && !fields.Has("expires_in"))
	return (isForLater && !fields.Has("token_type")) || slices.ContainsFunc(fields, isAdded)
}

func isRevocation(params ordered.Object) bool {
	return params.Has("token") && (params.Has("token_type_hint") || params.Has("client_id"))
}

func isProblemDetails(fields ordered.Object) bool {
	status, _ := fields.Get("status").Seconds() // It reads any whole number, quoted or not.
	return fields.Has("title") && status >= http.StatusBadRequest
}

func hasOAuthError(fields ordered.Object) bool {
	code := fields.Get("error").Text()
	isDescribedCode := code != "" && all(code, isWordByte) && fields.Has("error_description")
	return isErrorCode(code) || isDescribedCode
}

func looksLikeCode(s string) bool {
	isIdentifier := !strings.ContainsAny(s, "0123456789") && strings.Contains(s, "_")
	return len(s) >= minCodeLength && !isIdentifier && !strings.ContainsAny(s, " {")
}

func hasString(fields ordered.Object, names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return fields.Get(name).IsString() })
}

// recogniseRenamed is recogniseObject for a program's own object, which has its own spellings of the names.
func recogniseRenamed(fields ordered.Object) Item {
	fields = slices.Clone(fields)
	var known, renamed int
	for i, field := range fields {
		name := canonicalName(field.Name)
		if name == "" {
			continue
		}
		known++
		if name != field.Name {
			renamed++
			fields[i].Name = name
		}
	}

	item := recogniseObject(fields)
	isLoneToken := item.Kind == TokenReply && known == 1
	if renamed > 0 && (isLoneToken || item.Uncertain) {
		return Item{}
	}
	item.Partial = item.Partial || renamed > 0
	return item
}

// rememberSecrets has the tokens, codes and verifiers among fields hidden wherever else they turn up.
func (s *search) rememberSecrets(fields ordered.Object) {
	for _, field := range fields {
		name := canonicalName(field.Name)
		isSecret := slices.Contains(secretNames, name) || (name == "code" && looksLikeCode(field.Text()))
		if isSecret && field.IsString() && !strings.Contains(field.Text(), " ") {
			s.remember(field.Text())
		}
	}
}

func sameFields(a, b ordered.Object) bool {
	return slices.EqualFunc(a, b, func(a, b ordered.Member) bool { return a.Name == b.Name && a.Text() == b.Text() })
}
