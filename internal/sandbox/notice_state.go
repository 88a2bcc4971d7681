package sandbox

// stateUse is the last sign-in that was approved with one state.
type stateUse struct {
	attempt   string // A hash of its challenge and nonce, or empty if it had neither.
	exchanged bool
}

// noticeState is told of each approval. A request that is only reloaded is never approved twice, and
// one with the same challenge and nonce before any exchange is a link that was opened twice.
func (s *Server) noticeState(w *response, in *signIn) {
	if in.state == "" {
		return
	}
	use := &stateUse{}
	if in.challenge != "" || in.nonce != "" {
		use.attempt = leftHalfHash(in.challenge + " " + in.nonce)
	}

	earlier, seen := s.states.get(in.stateHash)
	s.states.put(in.stateHash, use)
	if !seen {
		return
	}
	isSameLink := use.attempt != "" && use.attempt == earlier.attempt && !earlier.exchanged
	if !isSameLink {
		s.noticed.add(w, reusedState, "two sign-ins had the same state; make a random one for each, and accept it once")
	}
}

func (s *Server) markStateExchanged(g *grant) {
	if use, ok := s.states.get(g.stateHash); ok {
		use.exchanged = true
	}
}
