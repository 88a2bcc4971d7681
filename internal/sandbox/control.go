package sandbox

import (
	"io"
	"net"
	"net/http"
	"net/url"

	"planday-connect/internal/httpclient"
)

// The routes that are the sandbox's own, and not Planday's.
const (
	controlPrefix = "/sandbox/"
	findingsPath  = controlPrefix + "findings"
	eventsPath    = controlPrefix + "events"
)

const maxEventBytes = 4 << 10

type eventReply struct {
	Event   string `json:"event"`
	Message string `json:"message"`
}

// serveControl answers the sandbox's own routes, which no event or fault touches.
func (s *Server) serveControl(w *response, r *http.Request) {
	if problem := outsiderProblem(r); problem != "" {
		writeControlError(w, http.StatusForbidden, problem)
		return
	}

	switch {
	case r.Method == http.MethodGet && r.URL.Path == findingsPath:
		writeJSON(w, http.StatusOK, s.Report())
	case r.Method == http.MethodPost && r.URL.Path == eventsPath:
		s.handleEvent(w, r)
	case r.URL.Path == findingsPath:
		refuseControlMethod(w, http.MethodGet)
	case r.URL.Path == eventsPath:
		refuseControlMethod(w, http.MethodPost)
	default:
		writeControlError(w, http.StatusNotFound, "there is no such route; use "+findingsPath+" or "+eventsPath)
	}
}

func refuseControlMethod(w *response, allowed string) {
	w.Header().Set("Allow", allowed)
	writeControlError(w, http.StatusMethodNotAllowed, "use "+allowed)
}

// outsiderProblem is empty for a request from a program on this machine, or from the browser's address bar.
func outsiderProblem(r *http.Request) string {
	peer, _, _ := net.SplitHostPort(r.RemoteAddr) // An address that cannot be read is not loopback.
	host := (&url.URL{Host: r.Host}).Hostname()
	isForwarded := r.Header.Get("Forwarded") != "" || r.Header.Get("X-Forwarded-For") != ""
	site := r.Header.Get("Sec-Fetch-Site")
	isFromSite := site != "" && site != "none"

	switch {
	case !httpclient.IsLoopback(peer) || isForwarded:
		return "this route answers only on loopback"
	case !httpclient.IsLoopback(host): // A web page can point its own name at 127.0.0.1.
		return "this route answers only to a loopback Host, such as 127.0.0.1 or localhost"
	case isFromSite || r.Header.Get("Origin") != "":
		return "this route does not answer a web page"
	default:
		return ""
	}
}

// handleEvent reads JSON whatever the Content-Type, which `curl -d` gives as a form.
func (s *Server) handleEvent(w *response, r *http.Request) {
	body, err := io.ReadAll(http.MaxBytesReader(w.ResponseWriter, r.Body, maxEventBytes))
	if err != nil {
		writeControlError(w, http.StatusBadRequest, "the body is too long, or did not arrive whole")
		return
	}
	e, err := parseEvent(body)
	if err != nil {
		writeControlError(w, http.StatusBadRequest, err.Error())
		return
	}

	message := s.stage(e)
	w.note = e.Name + ": " + message
	writeJSON(w, http.StatusOK, eventReply{Event: e.Name, Message: message})
}

func writeControlError(w *response, status int, message string) {
	w.note = message
	writeJSON(w, status, map[string]string{"error": message})
}
