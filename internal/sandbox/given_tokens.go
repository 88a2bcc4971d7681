package sandbox

// MaxTokens is how many refresh tokens a sandbox can start with: one for each portal.
func MaxTokens() int { return len(portals) }

// addGivenTokens connects each portal as Connect App does, where the customer hands over a Token.
func (s *Server) addGivenTokens() {
	for i, refreshToken := range s.options.Tokens {
		s.refreshTokens.put(refreshToken, &grant{
			scopes:    s.options.App.RegisteredScopes(),
			portal:    portals[i],
			sessionID: s.randomHex(idBytes),
			updatedAt: s.now(),
		})
	}
}
