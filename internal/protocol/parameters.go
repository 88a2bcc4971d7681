package protocol

import "slices"

// Parameter is a field of an address, a form or a reply, or a header.
type Parameter struct {
	Name    string
	Brief   string // For a diagram. At most 22 characters fit beside a UUID at 80 columns.
	Meaning string // For inspect's report.
}

var parameters = []Parameter{
	{"client_id", "The App ID", "The App ID."},
	{"response_type", "Asks for a code", "The flow; code is the authorization code flow."},
	{"redirect_uri", "Must be registered", "Where the browser returns. It must match a registered one exactly."},
	{"scope", "What the app may do", "Permissions, separated by spaces."},
	{"state", "Ties two steps", "Ties the callback to the request that began it."},
	{"nonce", "Back in the id_token", "Comes back in the id_token."},
	{"code_challenge", "Hash of a secret", "PKCE: the exchange must then send the matching code_verifier."},
	{"code_challenge_method", "How that hash is made", "How the challenge was made from the verifier."},
	{"prompt", "Which pages to show", "Asks the server to show, or to skip, its sign-in and consent pages."},

	{"code", "Works once, for 5 min", "Exchanged for tokens, once, within about 5 minutes."},
	{"session_state", "Can be ignored", "For watching the user's session. It can be ignored."},
	{"iss", "Who answered", "The server that answered."},
	{"error", "What was refused", "What the server refused."},
	{"error_description", "The server's own words", "The server's own words on it."},
	{"error_uri", "A page about it", "A page about the error."},

	{"grant_type", "What is traded", "What is traded for tokens: a code or a refresh token."},
	{"code_verifier", "The secret of PKCE", "PKCE: proves that whoever sends the code also began the sign-in."},
	{"token", "The one to revoke", "The refresh token to revoke."},

	{"access_token", "Sent to the API", "Sent to the API as Authorization: Bearer."},
	{"id_token", "Says who signed in", "Says who signed in. It is never sent to the API."},
	{"refresh_token", "Lasts until revoked", "Gets new access tokens until it is revoked. Guard it like a password."},
	{"expires_in", "Its life, in seconds", "Seconds that the access token lived from the moment it was issued."},
	{"token_type", "How it is sent", "How the access token is presented."},

	{"Authorization", "The access token", "The access token, after the word Bearer."},
	{"X-ClientId", "The App ID", "The App ID, which Planday wants beside the token."},
}

// FindParameter returns the zero Parameter for a name that OAuth does not define.
func FindParameter(name string) Parameter {
	if i := slices.IndexFunc(parameters, func(p Parameter) bool { return p.Name == name }); i >= 0 {
		return parameters[i]
	}
	return Parameter{}
}

// Link ties a parameter of one step to another step.
type Link struct {
	Phrase string // The other step's name or number completes it.
	Other  Step
}

type place struct {
	step Step
	name string
}

var links = map[place]Link{
	{Authorize, "state"}:          {"Comes back in", Callback},
	{Authorize, "nonce"}:          {"Comes back in", Tokens},
	{Authorize, "code_challenge"}: {"Proven in", Exchange},
	{Callback, "state"}:           {"The same as in", Authorize},
	{Callback, "scope"}:           {"Approved in", Consent},
	{Exchange, "code"}:            {"From", Callback},
	{Exchange, "redirect_uri"}:    {"The same as in", Authorize},
	{Exchange, "code_verifier"}:   {"Its hash is in", Authorize},
	{Tokens, "scope"}:             {"Approved in", Consent},
}

// LinkOf returns the step that a parameter of this one must match, if there is one.
func (s Step) LinkOf(name string) (Link, bool) {
	link, ok := links[place{s, name}]
	return link, ok
}
