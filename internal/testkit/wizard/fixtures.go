package wizard

import (
	"encoding/json"
	"io"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"time"

	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/store"
	"planday-connect/internal/testkit"
)

// TokenResponse is what the sandbox gave for a code.
type TokenResponse struct {
	Body         string `json:"-"`
	IDToken      string `json:"id_token"`
	AccessToken  string `json:"access_token"`
	RefreshToken string `json:"refresh_token"`
}

// IssueTokens signs in to the sandbox behind the wizard's back, as another program would.
func (d *Driver) IssueTokens() TokenResponse {
	const redirectURI = "http://localhost:1/elsewhere"
	query := url.Values{
		"client_id":     {sandbox.AppID},
		"response_type": {"code"},
		"redirect_uri":  {redirectURI},
		"scope":         {"openid offline_access shift:read"},
	}
	callback := must(url.Parse(must(d.Consent(Issuer+planday.AuthorizePath+"?"+query.Encode(), sandbox.Approve))))

	client := http.Client{Transport: d.Network}
	resp, err := client.PostForm(Issuer+planday.TokenPath, url.Values{
		"client_id":    {sandbox.AppID},
		"grant_type":   {"authorization_code"},
		"code":         {callback.Query().Get("code")},
		"redirect_uri": {redirectURI},
	})
	check(err)
	defer resp.Body.Close()

	body := must(io.ReadAll(resp.Body))
	response := TokenResponse{Body: string(body)}
	check(json.Unmarshal(body, &response))
	return response
}

// NewProfile returns a saved connection whose access token has this long to live at the tests' fixed date.
func NewProfile(company string, left time.Duration) profile.Profile {
	return profile.Profile{
		Format:       1,
		Issuer:       Issuer,
		APIURL:       Issuer,
		ClientID:     sandbox.AppID,
		Portal:       &planday.Portal{ID: 1, CompanyName: company},
		Endpoints:    profile.Endpoints{Token: Issuer + planday.TokenPath},
		AccessToken:  "saved-access-token",
		RefreshToken: "saved-refresh-token",
		ExpiresIn:    3600,
		RedirectURI:  "http://localhost:8765/callback",
		Requested:    []string{"openid", "offline_access", "employee:read"},
		Granted:      []string{"openid", "offline_access", "employee:read"},
		ExpiresAt:    new(testkit.Clock).Now().Add(left),
	}
}

// WriteProfile puts a profile's file in place.
func WriteProfile(s *store.Store, name string, p profile.Profile) {
	writeFile(s.Path(name), must(json.Marshal(p)))
}

// SaveEveryState fills a store with a connection in each state. The first by name is "bakery".
func SaveEveryState(s *store.Store) {
	WriteProfile(s, "bakery", NewProfile("Sample Bakery", -time.Hour))
	WriteProfile(s, "default", NewProfile("Sample Cafe", 42*time.Minute))
	writeFile(s.Path("garage"), []byte("{"))

	refused := NewProfile("Sample Hotel", -time.Hour)
	refused.Rejected = true
	refused.RejectedAt = refused.ExpiresAt
	WriteProfile(s, "hotel", refused)

	shortLived := NewProfile("Sample Kiosk", 12*time.Minute)
	shortLived.RefreshToken = ""
	WriteProfile(s, "kiosk", shortLived)

	ended := NewProfile("Sample Motel and Conference Centre by the Sea", -time.Minute)
	ended.RefreshToken = ""
	WriteProfile(s, "motel-and-conference-centre-by-the-sea", ended)

	writeFile(s.Path("newer"), []byte(`{"format":99}`))
}

func writeFile(path string, content []byte) {
	check(os.MkdirAll(filepath.Dir(path), 0o700))
	check(os.WriteFile(path, content, 0o600))
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}
