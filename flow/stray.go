package flow

import (
	"fmt"
	"net/http"
	"path"
	"regexp"
	"slices"
	"sync"

	"planday-connect/internal/ordered"
	"planday-connect/internal/redact"
	"planday-connect/internal/text"
)

// maxNotesOfAKind keeps a scanner or a polling tab from flooding the terminal, or from silencing other kinds.
const maxNotesOfAKind = 5

// stray is a request or a connection that reached the listener and is not a usable callback.
type stray struct {
	kind string
	note string // What arrived and what to do. It never holds a query or a body, where a code would be.
	once bool   // Browsers repeat it unasked, so a repeat is no news.
}

// These stray requests always get the same note.
var (
	emptyCallback = stray{
		kind: "empty",
		note: "a request came with neither a code nor an error; " +
			"if the browser's address has one after a #, paste that address, and otherwise sign in first",
	}
	httpsToHTTP = stray{
		kind: "scheme",
		note: "an https request came, but the listener speaks plain http; " +
			"change https to http in the browser or the tunnel, or paste the address",
	}
	httpToHTTPS = stray{
		kind: "scheme",
		note: "a plain http request came, but the listener speaks https; " +
			"change http to https in the browser or the tunnel, or paste the address",
	}
	failedHandshake = stray{
		kind: "handshake",
		note: "an https connection failed, probably over the listener's certificate; " +
			"accept the browser's warning, or paste the address",
		once: true,
	}
	unreadableRequest = stray{
		kind: "unreadable",
		note: "a request came that was malformed, cut short or too large; " +
			"clear the browser's cookies for this host and reload, or paste the address",
	}
)

func refusedCallback(reason error) stray {
	return stray{kind: reason.Error(), note: "a callback was refused: " + reason.Error()}
}

func wrongMethod(r *http.Request) stray {
	const format = "a %s request came, but only a GET can bring the code; " +
		"sign in from the address shown, without response_mode=form_post"
	return stray{kind: "method", note: fmt.Sprintf(format, text.Quote(r.Method))}
}

func (a *Attempt) wrongPath(r *http.Request) stray {
	paths := quotePath(r.URL.Path) + " instead of " + text.Quote(a.callbackPath)
	if hasAnswer(r) {
		note := "a redirect came to " + paths + "; paste the address that the browser ended on"
		return stray{kind: "misdirected", note: note}
	}
	return stray{kind: "path", note: "a request came to " + paths + "; check the redirect URL, or sign in first"}
}

// quotePath leaves out whatever could be a code. A mangled redirect may have run its query into the path.
func quotePath(requested string) string {
	shown := regexp.MustCompile(`^[\w./~-]*`).FindString(requested)
	if shown != requested {
		shown += "..."
	}
	return text.Quote(redact.RandomWords(shown))
}

func hasAnswer(r *http.Request) bool {
	params := ordered.ParseForm(r.URL.RawQuery)
	return params.Get("code").Present() || params.Get("error").Present()
}

// isBackgroundRequest reports whether a browser or a leftover tab sent r with nobody asking.
// Browsers only name a request's destination to localhost and over https, so icons are also known by their names.
func isBackgroundRequest(r *http.Request) bool {
	destination := r.Header.Get("Sec-Fetch-Dest")
	isPartOfPage := destination != "" && destination != "document"
	isIcon := slices.Contains([]string{".ico", ".png"}, path.Ext(r.URL.Path))
	return (isPartOfPage || isIcon) && !hasAnswer(r)
}

// strayLog remembers which stray requests have been reported to the user.
type strayLog struct {
	mu       sync.Mutex
	lastNote string
	counts   map[string]int // By kind.
}

// admit reports whether s is worth a note, and if so counts it.
func (l *strayLog) admit(s stray) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	limit := maxNotesOfAKind
	if s.once {
		limit = 1
	}
	if s.note == l.lastNote || l.counts[s.kind] >= limit {
		return false
	}
	if l.counts == nil {
		l.counts = map[string]int{}
	}
	l.counts[s.kind]++
	l.lastNote = s.note
	return true
}

func (a *Attempt) noteStray(s stray) {
	if a.strays.admit(s) {
		a.queueNote(s.note)
	}
}
