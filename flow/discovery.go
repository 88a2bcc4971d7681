package flow

import (
	"context"
	"encoding/json"
	"net/http"
	"net/url"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/protocol"
	"planday-connect/internal/text"
)

// Endpoints are an issuer's addresses, named as in its discovery document.
type Endpoints struct {
	Issuer    string `json:"issuer"`
	Authorize string `json:"authorization_endpoint"`
	Token     string `json:"token_endpoint"`
	Revoke    string `json:"revocation_endpoint"`
	Keys      string `json:"jwks_uri"`
}

type discoveryDocument struct {
	Endpoints
	// This is raw JSON, so that a value of an unexpected type does not make the whole document unreadable.
	SendsIssuer json.RawMessage `json:"authorization_response_iss_parameter_supported"`
}

// Resolve fills in Endpoints. Planday's are built in, so that nothing waits for the network.
func (c *Client) Resolve(ctx context.Context) error {
	if c.Endpoints.Token != "" {
		return nil
	}
	if c.Issuer == planday.Issuer {
		c.Endpoints = Endpoints{
			Issuer:    planday.Issuer,
			Authorize: planday.Issuer + planday.AuthorizePath,
			Token:     planday.Issuer + planday.TokenPath,
			Revoke:    planday.Issuer + planday.RevokePath,
			Keys:      planday.Issuer + planday.KeysPath,
		}
		return nil
	}
	endpoints, _, err := c.Discover(ctx)
	c.Endpoints = endpoints
	return err
}

// Discover fetches and checks the issuer's discovery document. The reply is
// returned whenever one came.
func (c *Client) Discover(ctx context.Context) (Endpoints, httpclient.Reply, error) {
	reply, err := c.Web.Do(ctx, httpclient.Get(protocol.Discovery, c.Issuer+planday.DiscoveryPath))
	if err != nil {
		return Endpoints{}, reply, err
	}
	c.noteClock(reply)

	var found discoveryDocument
	if !reply.OK() || json.Unmarshal(reply.Body, &found) != nil {
		failure := reply.Unexpected("discovery at "+c.Issuer, c.redact)
		if reply.Status == http.StatusNotFound || failure.Kind == diagnose.BadReply {
			failure.Kind = diagnose.BadDiscovery
		}
		return Endpoints{}, reply, failure
	}
	if err := c.checkEndpoints(found.Endpoints); err != nil {
		return Endpoints{}, reply, err
	}
	c.sendsIssuer = string(found.SendsIssuer) == "true"
	return found.Endpoints, reply, nil
}

func (c *Client) checkEndpoints(found Endpoints) error {
	// OpenID Connect Discovery, section 4.3: a document for another issuer must not be used.
	if strings.TrimSuffix(found.Issuer, "/") != c.Issuer {
		return diagnose.Newf(diagnose.BadDiscovery,
			"the server at %s gives its issuer as %s", c.Issuer, text.Quote(found.Issuer))
	}
	addresses := []string{found.Authorize, found.Token}
	for _, optional := range []string{found.Keys, found.Revoke} {
		if optional != "" {
			addresses = append(addresses, optional)
		}
	}
	for _, address := range addresses {
		if !c.isSafeEndpoint(address) {
			return diagnose.Newf(diagnose.BadDiscovery,
				"the discovery document names the endpoint %s, which is not an https address", text.Quote(address))
		}
	}
	return nil
}

// isSafeEndpoint reports whether address may be opened or sent a token. Plain http
// is only taken from an issuer that is on plain http itself.
func (c *Client) isSafeEndpoint(address string) bool {
	u, err := url.Parse(address)
	if err != nil || u.Host == "" || u.User != nil || !text.IsVisibleASCII(address) {
		return false
	}
	if u.Scheme == "https" {
		return true
	}
	if u.Scheme != "http" || !strings.HasPrefix(c.Issuer, "http:") {
		return false
	}
	return httpclient.IsLoopback(u.Hostname()) || strings.HasPrefix(address, c.Issuer+"/")
}
