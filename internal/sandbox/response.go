package sandbox

import (
	"encoding/json"
	"net/http"
	"time"
)

// response is a reply on its way, and what the log says of it that the wire does not.
type response struct {
	http.ResponseWriter
	status   int
	formErr  error     // Why some of the request's parameters could not be read.
	note     string    // What was done, or the true reason for a refusal.
	findings []Finding // Those that this request was the first to show.

	requestBody []byte
	heldUntil   <-chan struct{} // If it is set, the reply is not sent until it is closed.
}

type handler func(w *response, r *http.Request)

func (w *response) WriteHeader(status int) {
	w.status = status
	w.ResponseWriter.WriteHeader(status)
}

func (w *response) addNote(note string) {
	if w.note != "" {
		w.note += "; "
	}
	w.note += note
}

// Unwrap lets an http.ResponseController flush.
func (w *response) Unwrap() http.ResponseWriter { return w.ResponseWriter }

func setDate(w http.ResponseWriter, now time.Time) {
	w.Header().Set("Date", now.UTC().Format(http.TimeFormat))
}

func setJSONHeaders(w http.ResponseWriter) {
	w.Header().Set("Content-Type", "application/json; charset=utf-8")
	w.Header().Set("Cache-Control", "no-store")
}

func writeJSON[T any](w http.ResponseWriter, status int, body T) {
	setJSONHeaders(w)
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) // A client that has gone away needs no reply.
}

// writeOAuthJSON has IdentityServer's headers, which differ from the API's.
func writeOAuthJSON[T any](w http.ResponseWriter, status int, body T) {
	w.Header().Set("Content-Type", "application/json; charset=UTF-8")
	w.Header().Set("Cache-Control", "no-store, no-cache, max-age=0")
	w.Header().Set("Pragma", "no-cache")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) // A client that has gone away needs no reply.
}
