package steps

import (
	"planday-connect/internal/view"
)

// Request returns the request for a SendRequest action.
func (r Result) Request() view.Request { return r.api.request }

// AwaitReply says that a request is on its way.
func (r Result) AwaitReply(request view.Request) {
	r.api.request = request
	r.api.setMode(apiWaiting)
}

// ShowReply shows what came of that request, unless the user has stopped waiting for it.
func (r Result) ShowReply(reply view.Reply) {
	if r.api.mode == apiWaiting {
		r.api.reply = replyView{Reply: reply}
		r.api.setMode(apiReplied)
	}
}

func (r Result) showProbe() {
	r.api.setMode(apiProbing)
	r.turnTo(r.api)
}
