package sandbox

import (
	"fmt"
	"mime"
	"net/http"
	"strings"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox/portaldata"
)

// maxNamedInputs bounds a log line.
const maxNamedInputs = 20

// serveData answers a call that has passed the checks of its token, scopes and required parameters.
func (s *Server) serveData(w *response, r *http.Request, operation planday.Operation, caller claims) {
	reply := s.portals[caller.PortalID].data().Serve(portaldata.Request{
		Operation: operation,
		Path:      r.URL.Path,
		Query:     apiQuery(r),
		Body:      w.requestBody,
		Scopes:    caller.Scopes,
		Now:       s.now(),
	})
	s.noticed.addUsed(planday.Intersection(reply.UsedScopes, caller.Scopes))
	s.noticed.noticePage(operation.String(), reply.Page)

	notes := reply.Notes
	if len(reply.Unconfirmed) > 0 {
		notes = append(notes, "applied, but not known to be a filter at Planday: "+listNames(reply.Unconfirmed))
	}
	if len(reply.Unapplied) > 0 {
		notes = append(notes, "not applied: "+listNames(reply.Unapplied))
	}
	mediaType, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
	if len(w.requestBody) > 0 && !strings.HasSuffix(mediaType, "json") {
		notes = append(notes, "the Content-Type is not application/json, which a real server is likely to refuse")
	}
	w.note = strings.Join(notes, "; ")

	// The body is JSON already, and writeJSON would take longer to check it than the store took to make it.
	if reply.Body != nil {
		setJSONHeaders(w)
		reply.Body = append(reply.Body, '\n')
	}
	w.WriteHeader(reply.Status)
	_, _ = w.Write(reply.Body) // A client that has gone away needs no reply.
}

// listNames gives names and never values, which may be secrets.
func listNames(names []string) string {
	var shown []string
	for _, name := range names[:min(len(names), maxNamedInputs)] {
		shown = append(shown, quote(name))
	}
	if more := len(names) - len(shown); more > 0 {
		shown = append(shown, fmt.Sprintf("and %d more", more))
	}
	return strings.Join(shown, ", ")
}
