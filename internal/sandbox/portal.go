package sandbox

import (
	"encoding/json"
	"strconv"

	"planday-connect/internal/sandbox/portaldata"
)

type portal struct {
	ID          int64  `json:"id"`
	Name        string `json:"name"`
	CompanyName string `json:"companyName"`
	Country     string `json:"country"`
	TimeZone    string `json:"timeZone"`
}

var portals = []portal{
	{ID: 1001, Name: "sample-cafe", CompanyName: "Sample Cafe", Country: "DK", TimeZone: "Europe/Copenhagen"},
	{ID: 1002, Name: "sample-hotel", CompanyName: "Sample Hotel", Country: "GB", TimeZone: "Europe/London"},
}

// portalOrDefault returns the portal with this ID, or else the first.
func portalOrDefault(id string) portal {
	for _, p := range portals {
		if strconv.FormatInt(p.ID, 10) == id {
			return p
		}
	}
	return portals[0]
}

// portalState is what calls and events have done to one portal.
type portalState struct {
	portal
	limiter rateLimiter
	store   *portaldata.Store // Nil until it is first needed, so that a sign-in need not wait for it.
}

func (p *portalState) data() *portaldata.Store {
	if p.store == nil {
		info, _ := json.Marshal(p.portal) // Its fields always encode.
		p.store = portaldata.New(info)
	}
	return p.store
}

// MaxTokens is how many refresh tokens a sandbox can start with: one for each portal.
func MaxTokens() int { return len(portals) }

// addPortals connects those that have a given token as Connect App does, where the customer hands over a Token.
func (s *Server) addPortals() {
	for _, p := range portals {
		s.portals[p.ID] = &portalState{portal: p}
	}
	for i, refreshToken := range s.options.Tokens {
		s.refreshTokens.put(refreshToken, &grant{
			scopes:    s.options.App.RegisteredScopes(),
			portal:    portals[i],
			sessionID: s.randomHex(idBytes),
			updatedAt: s.now(),
		})
	}
}
