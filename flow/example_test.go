package flow_test

import (
	"context"
	"crypto/rand"
	"fmt"
	"log"
	"net/http"
	"time"

	"planday-connect/flow"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/sandbox"
)

// This signs in to the sandbox. The answer is pasted, so nothing listens at the redirect URL.
func Example() {
	ctx := context.Background()
	server, stop, err := sandbox.Start("127.0.0.1:0", sandbox.Options{AutoApprove: true})
	if err != nil {
		log.Panic(err)
	}
	defer stop()

	client := &flow.Client{
		Web:      httpclient.New(nil),
		Rand:     rand.Reader,
		Issuer:   server.URL,
		APIURL:   server.URL,
		ClientID: sandbox.AppID,
	}
	attempt, err := client.Begin(ctx, flow.Options{
		RedirectURI: "http://localhost:8765/callback",
		Scopes:      []string{"shift:read"},
		PasteOnly:   true,
		Timeout:     time.Minute,
	})
	if err != nil {
		log.Panic(err)
	}
	defer attempt.Close()

	if err := attempt.Paste(approve(attempt.URL)); err != nil {
		log.Panic(err)
	}
	ignoreProgress := func(flow.Event) {}
	keep := func(result *flow.Result) error {
		fmt.Println("A refresh token to save:", result.Tokens.Refresh != "")
		return nil
	}
	result, err := attempt.Run(ctx, ignoreProgress, keep)
	if err != nil {
		log.Panic(err)
	}
	fmt.Println(result.Portal.CompanyName, result.Tokens.Scopes)
	// Output:
	// A refresh token to save: true
	// Sample Cafe [openid offline_access shift:read]
}

// approve stands in for the user's browser, and returns the address that it is sent back to.
func approve(authorizeURL string) string {
	browser := &http.Client{
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
	reply, err := browser.Get(authorizeURL)
	if err != nil {
		log.Panic(err)
	}
	defer reply.Body.Close()
	return reply.Header.Get("Location")
}
