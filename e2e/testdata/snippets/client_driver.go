// Uses the client alone. It answers each line of "ISSUER,API,APP_ID VERB ARGUMENT" with one line.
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

func main() {
	apps := map[string]*planday.App{}
	lines := bufio.NewScanner(os.Stdin)
	for lines.Scan() {
		environment, rest, _ := strings.Cut(lines.Text(), " ")
		verb, argument, _ := strings.Cut(rest, " ")
		if apps[environment] == nil {
			apps[environment] = newApp(environment)
		}
		result, err := run(apps[environment], verb, argument)
		if err != nil {
			fmt.Println(describe(err))
			continue
		}
		fmt.Println("ok", strings.TrimSpace(result))
	}
}

func newApp(environment string) *planday.App {
	parts := strings.Split(environment, ",")
	return &planday.App{
		ClientID:     parts[2],
		RedirectURI:  "http://localhost:8765/callback",
		Scope:        "openid offline_access employee:read department:create",
		AuthorizeURL: parts[0] + "/connect/authorize",
		TokenURL:     parts[0] + "/connect/token",
		RevokeURL:    parts[0] + "/connect/revocation",
		APIURL:       parts[1],
		Store:        memoryStore{},
	}
}

func run(app *planday.App, verb, argument string) (string, error) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	portal := app.Portal(key)

	var body json.RawMessage
	var err error
	switch verb {
	case "link":
		return app.AuthorizeLink(argument), nil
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
	case "count":
		rows, err := portal.List(ctx, argument)
		return fmt.Sprint(len(rows)), err
	case "search":
		return run(app, "count", "/search?Limit=5000&name="+url.QueryEscape(argument))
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
