package inspect

import (
	"hash/maphash"

	"planday-connect/internal/identityserver"
	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

// maxRemembered is how many codes and tokens are remembered for certain. Up to twice as many are held.
const maxRemembered = 1 << 17

// record is what has happened to one code or token. Its numbers are those of steps.
type record struct {
	field    string // The one that it was issued in.
	app      uint64 // The hash of the App ID that asked for it.
	issued   int
	sent     int
	replaced int
	revoked  int
	outage   bool // The last request that sent it was answered with 429 or 5xx.
}

// history remembers codes and tokens by their hashes, for far longer than their steps are kept.
type history struct {
	seed   maphash.Seed
	recent map[uint64]record
	older  map[uint64]record
}

func newHistory() history {
	return history{seed: maphash.MakeSeed(), recent: map[uint64]record{}}
}

// hash returns zero for what is missing or masked.
func (h *history) hash(s string) uint64 {
	if s == "" || isMasked(s) {
		return 0
	}
	return maphash.String(h.seed, s)
}

func (h *history) get(secret string) record {
	key := h.hash(secret)
	if r, ok := h.recent[key]; ok {
		return r
	}
	return h.older[key]
}

func (h *history) update(secret string, change func(*record)) {
	key := h.hash(secret)
	if key == 0 {
		return
	}
	r := h.get(secret)
	change(&r)
	if len(h.recent) >= maxRemembered {
		h.older = h.recent
		h.recent = map[uint64]record{}
	}
	h.recent[key] = r
}

// issue records the tokens in a reply.
func (h *history) issue(reply *event) {
	var app uint64
	if reply.request != nil {
		app = h.hash(reply.request.appID())
	}
	// The access token comes last, so that it wins if the same token is in two fields.
	for _, field := range []string{"id_token", "refresh_token", "access_token"} {
		h.update(text.JoinWrapped(reply.value(field)), func(r *record) {
			*r = record{field: field, app: app, issued: reply.number, sent: r.sent}
		})
	}

	renewed := reply.value("refresh_token")
	if reply.request != nil && reply.request.kind == RefreshStep && renewed != "" && renewed != reply.request.grant {
		h.update(reply.request.grant, func(r *record) { r.replaced = reply.number })
	}
}

func (h *history) revoke(e *event) {
	server := identityserver.Server{Quote: func(string) string { return "" }} // No reason is shown from here.
	if _, isIdle := server.Revocation(e.asPosted()).NothingRevoked(); isIdle {
		return
	}
	h.update(e.value("token"), func(r *record) { r.revoked = e.number })
}

func (h *history) undoRevoke(e *event) {
	h.update(e.value("token"), func(r *record) { r.revoked = 0 })
}

func (h *history) knows(secret string) bool { return h.get(secret).issued != 0 }

// isMisused reports whether a token that was sent as an access token is something else.
func (h *history) isMisused(bearer string) bool {
	if field := h.get(bearer).field; field != "" {
		return field != "access_token"
	}
	return token.Decode(bearer).IsID()
}
