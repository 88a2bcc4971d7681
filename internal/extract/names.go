package extract

import (
	"slices"
)

const maxNameLength = 64

// names are OAuth's, by their lower-case letters, so that AccessToken and access-token are found too.
var names = map[string]string{
	"accesstoken":         "access_token",
	"clientid":            "client_id",
	"clientsecret":        "client_secret",
	"code":                "code",
	"codechallenge":       "code_challenge",
	"codechallengemethod": "code_challenge_method",
	"codeverifier":        "code_verifier",
	"error":               "error",
	"errordescription":    "error_description",
	"errorid":             "errorId",
	"erroruri":            "error_uri",
	"expiresin":           "expires_in",
	"granttype":           "grant_type",
	"identitytoken":       "id_token",
	"idtoken":             "id_token",
	"iss":                 "iss",
	"nonce":               "nonce",
	"redirecturi":         "redirect_uri",
	"refreshtoken":        "refresh_token",
	"responsemode":        "response_mode",
	"responsetype":        "response_type",
	"scope":               "scope",
	"sessionstate":        "session_state",
	"state":               "state",
	"token":               "token",
	"tokentype":           "token_type",
	"tokentypehint":       "token_type_hint",
}

// oauthErrors are the codes that only OAuth uses.
var oauthErrors = []string{
	"invalid_grant", "invalid_client", "invalid_scope", "unauthorized_client", "unsupported_grant_type",
	"unsupported_response_type", "unsupported_token_type", "insufficient_scope",
	"login_required", "consent_required", "interaction_required",
}

// sharedErrors are OAuth's too, but other programs use the same words.
var sharedErrors = []string{
	"invalid_request", "invalid_token", "access_denied", "server_error", "temporarily_unavailable",
}

// secretNames are the fields that hold a token or a verifier. A code is one only if it looks like one.
var secretNames = []string{"access_token", "id_token", "refresh_token", "token", "code_verifier", "client_secret"}

// canonicalName returns OAuth's spelling of a name, or "" if it is not one of OAuth's.
func canonicalName(name string) string {
	const longest = len("code_challenge_method")
	if len(name) > longest {
		return ""
	}
	letters := make([]byte, 0, longest)
	for _, b := range []byte(name) {
		switch {
		case isUpper(b):
			letters = append(letters, b-'A'+'a')
		case b != '_' && b != '-' && b != ' ':
			letters = append(letters, b)
		}
	}
	return names[string(letters)]
}

func isErrorCode(word string) bool {
	return slices.Contains(oauthErrors, word) || slices.Contains(sharedErrors, word)
}
