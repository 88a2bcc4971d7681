package htmlpage

import (
	"net"
	"net/http"
	"slices"
	"sync"
	"time"
)

// maxIdleConns is how many connections may be open without having sent a request.
const maxIdleConns = 200

// idleConns bounds the connections that have not sent a request yet. It drops the
// oldest instead of refusing the newest, so idle ones cannot keep the browser out.
type idleConns struct {
	mu    sync.Mutex
	conns []net.Conn
}

// track is an http.Server's ConnState hook.
func (idle *idleConns) track(conn net.Conn, state http.ConnState) {
	idle.mu.Lock()
	defer idle.mu.Unlock()
	if state != http.StateNew {
		idle.conns = slices.DeleteFunc(idle.conns, func(other net.Conn) bool { return other == conn })
		return
	}
	idle.conns = append(idle.conns, conn)
	if len(idle.conns) > maxIdleConns {
		longAgo := time.Unix(1, 0)
		_ = idle.conns[0].SetDeadline(longAgo) // The server then closes it.
		idle.conns = slices.Delete(idle.conns, 0, 1)
	}
}
