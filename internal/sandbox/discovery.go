package sandbox

import (
	"net/http"

	"github.com/go-jose/go-jose/v4"

	"planday-connect/internal/identityserver"
	"planday-connect/internal/planday"
)

// discoveryDocument is defined by OpenID Connect Discovery, section 3.
type discoveryDocument struct {
	Issuer                string   `json:"issuer"`
	KeysURL               string   `json:"jwks_uri"`
	AuthorizationEndpoint string   `json:"authorization_endpoint"`
	TokenEndpoint         string   `json:"token_endpoint"`
	RevocationEndpoint    string   `json:"revocation_endpoint"`
	UserInfoEndpoint      string   `json:"userinfo_endpoint"`
	EndSessionEndpoint    string   `json:"end_session_endpoint"`
	Claims                []string `json:"claims_supported"`
	Scopes                []string `json:"scopes_supported"`
	GrantTypes            []string `json:"grant_types_supported"`
	ResponseTypes         []string `json:"response_types_supported"`
	ResponseModes         []string `json:"response_modes_supported"`
	AuthMethods           []string `json:"token_endpoint_auth_methods_supported"`
	SubjectTypes          []string `json:"subject_types_supported"`
	SigningAlgorithms     []string `json:"id_token_signing_alg_values_supported"`
	ChallengeMethods      []string `json:"code_challenge_methods_supported"`
	TakesRequestURI       bool     `json:"request_uri_parameter_supported"` // Left out, it would mean true.
}

func (s *Server) handleDiscovery(w *response, _ *http.Request) {
	writeJSON(w, http.StatusOK, discoveryDocument{
		Issuer:                s.URL,
		KeysURL:               s.URL + planday.KeysPath,
		AuthorizationEndpoint: s.URL + planday.AuthorizePath,
		TokenEndpoint:         s.URL + planday.TokenPath,
		RevocationEndpoint:    s.URL + planday.RevokePath,
		UserInfoEndpoint:      s.URL + userInfoPath,
		EndSessionEndpoint:    s.URL + endSessionPath,
		Claims:                []string{"sub", "email", "FullName", "PortalId", "PortalName"},
		Scopes:                planday.ScopeNames(),
		GrantTypes:            identityserver.GrantTypes,
		ResponseTypes:         []string{"code"},
		ResponseModes:         identityserver.ResponseModes,
		AuthMethods:           []string{"client_secret_basic", "client_secret_post"},
		SubjectTypes:          []string{"public"},
		SigningAlgorithms:     []string{string(signingAlgorithm)},
		ChallengeMethods:      identityserver.ChallengeMethods,
	})
}

func (s *Server) handleKeys(w *response, _ *http.Request) {
	key := jose.JSONWebKey{
		Key:       &s.signingKey().PublicKey,
		KeyID:     keyID,
		Algorithm: string(signingAlgorithm),
		Use:       "sig",
	}
	writeJSON(w, http.StatusOK, jose.JSONWebKeySet{Keys: []jose.JSONWebKey{key}})
}
