// This program signs in, refreshes and calls with golang.org/x/oauth2.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/url"
	"os"

	"golang.org/x/oauth2"
)

var (
	issuer      = os.Getenv("PLANDAY_ISSUER")
	api         = os.Getenv("PLANDAY_API_URL")
	appID       = os.Getenv("PLANDAY_CLIENT_ID")
	redirectURL = os.Getenv("PLANDAY_REDIRECT_URI")
)

func main() {
	reply, err := listDepartments(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	defer reply.Body.Close()
	if _, err := io.Copy(os.Stdout, reply.Body); err != nil || reply.StatusCode != http.StatusOK {
		log.Fatal(reply.Status, err)
	}
}

func visit(address string) url.Values {
	fmt.Println(address)
	var line string
	if _, err := fmt.Scanln(&line); err != nil {
		log.Fatal(err)
	}
	callback, err := url.Parse(line)
	if err != nil {
		log.Fatal(err)
	}
	return callback.Query()
}

func listDepartments(ctx context.Context) (*http.Response, error) {
	// The recipe begins.
	config := oauth2.Config{
		ClientID:    appID,
		RedirectURL: redirectURL,
		Scopes:      []string{"openid", "offline_access", "department:read"},
		Endpoint:    oauth2.Endpoint{AuthURL: issuer + "/connect/authorize", TokenURL: issuer + "/connect/token"},
	}
	state, verifier := oauth2.GenerateVerifier(), oauth2.GenerateVerifier()
	// Send the user there, and take the query that they come back with.
	callback := visit(config.AuthCodeURL(state, oauth2.S256ChallengeOption(verifier)))
	if callback.Get("state") != state {
		return nil, errors.New("the callback belongs to another sign-in")
	}
	token, err := config.Exchange(ctx, callback.Get("code"), oauth2.VerifierOption(verifier))
	if err != nil {
		return nil, err
	}

	// A saved refresh token is enough. The source refreshes as needed, and its Token method has any new one to save.
	source := config.TokenSource(ctx, &oauth2.Token{RefreshToken: token.RefreshToken})
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, api+"/hr/v1.0/departments", nil)
	if err != nil {
		return nil, err
	}
	request.Header.Set("X-ClientId", appID)
	return oauth2.NewClient(ctx, source).Do(request)
	// The recipe ends.
}
