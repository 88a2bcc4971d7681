package sandbox

import (
	"net/http"
	"strings"

	"planday-connect/internal/identityserver"
)

// App narrows what the sandbox treats as registered. Left empty, that is
// any UUID, any redirect URL on loopback, and every scope.
type App = identityserver.App

// maxNamedMistakes keeps a reason to one readable line.
const maxNamedMistakes = 3

func (s *Server) rules() identityserver.Server {
	return identityserver.Server{App: s.options.App, LoopbackOnly: true, Quote: quote}
}

func readRequest(r *http.Request) identityserver.Request {
	return identityserver.Request{
		Method:        r.Method,
		ContentType:   r.Header.Get("Content-Type"),
		Authorization: r.Header.Get("Authorization"),
		Query:         identityserver.ReadParams(r.URL.Query()),
		Form:          identityserver.ReadParams(r.PostForm),
	}
}

// reasonFor words a refusal together with the others of its kind, such as further scopes that the app lacks.
func reasonFor(refusal identityserver.Mistake, mistakes identityserver.Mistakes) string {
	var reasons []string
	for _, m := range mistakes {
		if m.Code == refusal.Code && m.Param() == refusal.Param() {
			reasons = append(reasons, m.Reason)
		}
	}
	if len(reasons) > maxNamedMistakes {
		reasons = append(reasons[:maxNamedMistakes], "and more")
	}
	return strings.Join(reasons, "; ")
}

// noticeTolerated logs the mistakes that a request is not refused for.
func (s *Server) noticeTolerated(w *response, mistakes identityserver.Mistakes) {
	for _, m := range mistakes {
		switch {
		case m.IsRefused(), m.ID == identityserver.Secret: // noticeSecret has seen it, on whatever path.
		case m.ID == identityserver.PlainPKCE:
			s.noticed.add(w, plainPKCE, m.Reason+"; "+m.Next)
		case !strings.Contains(w.note, m.Reason):
			w.addNote("warning: " + m.Reason)
		}
	}
}
