package inspect_test

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"net/url"
	"slices"
	"strings"
)

const (
	tokenURL = "https://id.planday.com/connect/token"
	apiURL   = "https://openapi.planday.com/hr/v1.0/employees"

	noiseLog = `2026-03-02 09:00:01.120 INFO [http-4] GET /orders?state=open&page=2 200 12ms
2026-03-02 09:00:01.131 DEBUG [db] select id, name from shifts where day = '2026-03-02' (14 rows)
{"level":"error","time":"2026-03-02T09:00:01Z","error":"connection refused","peer":{"host":"cache","port":6379}}
2026-03-02 09:00:01.140 WARN [http-2] GET /api/v1/export?code=DK 404 Not Found
	at com.example.Export.run(Export.java:41)
`
)

// signIn is what each party sent in one sign-in. A test changes a field to make a mistake.
type signIn struct {
	state, returnedState   string
	code                   string
	redirect, sentRedirect string
	verifier, sentVerifier string
	nonce, returnedNonce   string
	sentAppID              string
	refreshToken           string
	refused                bool
}

func newSignIn(n int) signIn {
	random := func(label string) string { return digest(fmt.Sprint(label, n)) }
	return signIn{
		state:         random("state"),
		returnedState: random("state"),
		code:          random("code"),
		redirect:      "https://app.example/cb",
		sentRedirect:  "https://app.example/cb",
		verifier:      random("verifier"),
		sentVerifier:  random("verifier"),
		nonce:         random("nonce"),
		returnedNonce: random("nonce"),
		sentAppID:     appID,
		refreshToken:  random("refresh"),
	}
}

var failedSignIn = func() signIn {
	s := newSignIn(0)
	s.sentRedirect += "/"
	s.refused = true
	return s
}()

func digest(s string) string {
	sum := sha256.Sum256([]byte(s))
	return base64.RawURLEncoding.EncodeToString(sum[:])
}

func (s signIn) authorize() string {
	return "https://id.planday.com/connect/authorize?" + url.Values{
		"client_id":             {appID},
		"response_type":         {"code"},
		"scope":                 {"openid offline_access"},
		"redirect_uri":          {s.redirect},
		"state":                 {s.state},
		"nonce":                 {s.nonce},
		"code_challenge":        {digest(s.verifier)},
		"code_challenge_method": {"S256"},
	}.Encode()
}

func (s signIn) callback() string {
	return s.redirect + "?code=" + s.code + "&state=" + s.returnedState
}

func (s signIn) exchange() string {
	return url.Values{
		"grant_type":    {"authorization_code"},
		"client_id":     {s.sentAppID},
		"code":          {s.code},
		"redirect_uri":  {s.sentRedirect},
		"code_verifier": {s.sentVerifier},
	}.Encode()
}

func (s signIn) reply() (status int, body string) {
	if s.refused {
		return 400, `{"error":"invalid_grant"}`
	}
	id := jwt(fmt.Sprintf(`{"aud":%q,"sub":"7","nonce":%q,"exp":1800000300}`, appID, s.returnedNonce))
	return 200, strings.NewReplacer(idToken, id, refreshToken, s.refreshToken).Replace(response)
}

// lines returns a log's line for the authorize request, the callback, the exchange and its reply.
func (s signIn) lines() []string {
	status, body := s.reply()
	return []string{
		"Redirecting to " + s.authorize(),
		"GET " + s.callback(),
		"POST " + tokenURL + " body=" + s.exchange(),
		fmt.Sprintf("Got status %d: %s", status, body),
	}
}

func (s signIn) log() string { return strings.Join(s.lines(), "\n") }

func (s signIn) entries() []harEntry {
	status, body := s.reply()
	_, query, _ := strings.Cut(s.authorize(), "?")
	resume := "/connect/authorize/callback?" + query
	login := "https://id.planday.com/Account/Login?ReturnUrl=" + url.QueryEscape(resume)
	return []harEntry{
		{URL: s.authorize(), Status: 302, Location: login},
		{URL: login, Status: 200, Reply: "<html>invalid_grant is an error</html>"},
		{URL: "https://id.planday.com" + resume, Status: 302, Location: s.callback()},
		{URL: s.callback(), Status: 200},
		{URL: "https://stats.example/hit?page=" + url.QueryEscape(s.callback()), Status: 204},
		{URL: tokenURL, Form: s.exchange(), Status: status, Reply: body},
	}
}

func (s signIn) har() string { return har(slices.Concat(noiseEntries, s.entries(), noiseEntries)...) }

type harEntry struct {
	URL, Form, Bearer         string
	Status                    int
	Location, Reply, MimeType string
}

var noiseEntries = []harEntry{
	{
		URL:      "https://app.example/main.js",
		Status:   200,
		MimeType: "text/javascript",
		Reply:    `if(e.error==="invalid_grant")throw{error:"invalid_client"};t.token=this.redirect_uri;`,
	},
	{URL: "https://app.example/favicon.ico", Status: 404, Reply: "Not Found"},
	{URL: "https://app.example/api/orders?state=open", Status: 500, Reply: `{"error":"database is down"}`},
	{URL: "https://chat.example/api/v2/me", Bearer: "an0ther-serv1ces-t0ken", Status: 401},
}

func (e harEntry) json() string {
	type object = map[string]any
	request := object{"method": "GET", "url": e.URL, "headers": []object{{"name": "Accept", "value": "*/*"}}}
	if e.Form != "" {
		request["method"] = "POST"
		request["postData"] = object{"text": e.Form}
	}
	if e.Bearer != "" {
		request["headers"] = []object{{"name": "authorization", "value": "Bearer " + e.Bearer}}
	}
	content := object{"mimeType": e.MimeType, "text": e.Reply}
	if e.MimeType == "" {
		content = object{"mimeType": "application/json", "encoding": "base64", "text": toBase64(e.Reply)}
	}
	reply := object{"status": e.Status, "redirectURL": e.Location, "content": content}
	encoded, _ := json.MarshalIndent(object{"request": request, "response": reply}, "", "  ") // It is all strings.
	return string(encoded)
}

func har(entries ...harEntry) string {
	encoded := make([]string, len(entries))
	for i, e := range entries {
		encoded[i] = e.json()
	}
	return `{"log":{"version":"1.2","pages":[{"id":"p1"}],"entries":[` + strings.Join(encoded, ",\n") + "]}}"
}

const (
	encodedRedirectURI = "http%3A%2F%2Flocalhost%2Fcb"
	encodedScopes      = "openid%20offline_access"
)

// authorizeURL puts its arguments into an address as they are, so that a test can encode them wrongly.
func authorizeURL(redirectURI, scope string) string {
	return "https://id.example.com/connect/authorize?client_id=" + appID +
		"&response_type=code&state=s&redirect_uri=" + redirectURI + "&scope=" + scope
}
