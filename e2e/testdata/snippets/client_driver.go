// Uses the client alone. It answers each line of "SETTINGS VERB ARGUMENT" with one line. See clientApp.
package main

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"net/url"
	"os"
	"strings"

	"partner/planday"
)

const key = "customer"

type memoryStore map[string]string

func (s memoryStore) Load(_ context.Context, key string) (string, error) { return s[key], nil }

// Save gives up with its context, as a database would.
func (s memoryStore) Save(ctx context.Context, key, token string) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	s[key] = token
	return nil
}

var apps = map[string]*planday.App{}

func main() {
	lines := bufio.NewScanner(os.Stdin)
	for lines.Scan() {
		settings, rest, _ := strings.Cut(lines.Text(), " ")
		verb, argument, _ := strings.Cut(rest, " ")
		if apps[settings] == nil {
			apps[settings] = newApp(settings)
		}
		result, err := run(settings, verb, argument)
		if err != nil {
			fmt.Println(describe(err))
			continue
		}
		fmt.Println("ok", strings.TrimSpace(result))
	}
}

func newApp(settings string) *planday.App {
	parts := strings.Split(settings, ",")
	kind, issuer, apiURL, clientID := parts[0], parts[1], parts[2], parts[3]
	app := &planday.App{ClientID: clientID, Store: memoryStore{}}
	if issuer != "" {
		app.TokenURL = issuer + "/connect/token"
	}
	if kind == "full" {
		app.RedirectURI = "http://localhost:8765/callback"
		app.Scope = "openid offline_access employee:read department:create"
		app.AuthorizeURL = issuer + "/connect/authorize"
		app.RevokeURL = issuer + "/connect/revocation"
		app.APIURL = apiURL
	}
	return app
}

func portalFor(settings string) (*planday.Portal, error) {
	parts := strings.Split(settings, ",")
	if parts[0] != "env" {
		return apps[settings].Portal(key), nil
	}
	for i, name := range []string{"PLANDAY_ISSUER", "PLANDAY_API_URL", "PLANDAY_CLIENT_ID", "PLANDAY_REFRESH_TOKEN"} {
		os.Setenv(name, parts[i+1])
	}
	return planday.FromEnv()
}

// link reports what AuthorizeLink logs as the error that the other languages raise.
func link(app *planday.App, state string) (string, error) {
	var logged strings.Builder
	log.SetFlags(0)
	log.SetOutput(&logged)
	defer log.SetOutput(os.Stderr)

	link := app.AuthorizeLink(state)
	if logged.Len() > 0 {
		return "", &planday.Error{Message: strings.TrimSpace(logged.String())}
	}
	return link, nil
}

func run(settings, verb, argument string) (string, error) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	app := apps[settings]
	portal, err := portalFor(settings)
	if err != nil {
		return "", err
	}

	var body json.RawMessage
	switch verb {
	case "link":
		return link(app, argument)
	case "connect":
		err = portal.Connect(ctx, argument)
	case "refresh":
		cancel() // A caller that gives up must not cost the new token.
		_, err = portal.Refresh(ctx)
	case "disconnect":
		err = portal.Disconnect(ctx)
	case "get":
		err = portal.Get(ctx, argument, &body)
		return string(body), err
	case "list":
		rows, err := portal.List(ctx, argument)
		body, _ = json.Marshal(rows)
		return string(body), err
	case "search":
		return run(settings, "list", "/search?Limit=5000&name="+url.QueryEscape(argument))
	case "post":
		body, err = portal.Request(ctx, "post", argument, []byte(`{"name":"Test bakery"}`))
		return string(body), err
	}
	if err != nil {
		return "", err
	}
	return app.Store.Load(ctx, key)
}

func describe(err error) string {
	var failure *planday.Error
	if !errors.As(err, &failure) {
		log.Fatal(err)
	}
	kind := "error"
	switch {
	case errors.Is(err, planday.ErrOutage):
		kind = "outage"
	case errors.Is(err, planday.ErrOutcomeUnknown):
		kind = "unknown"
	case errors.Is(err, planday.ErrReconnectNeeded):
		kind = "reconnect"
	}
	body, _ := json.Marshal(failure.Body)
	return fmt.Sprintf("%s %d %s %v", kind, failure.Status, body, err)
}
