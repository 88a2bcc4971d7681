package steps

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

func (r Result) onAPITab() bool { return r.tabs[r.tabIndex].ID == theme.APITab }

// apiTabHasKeys is false while a question waits for its answer.
func (r Result) apiTabHasKeys() bool { return r.onAPITab() && r.pending == nil }

// OfferLesson is for the demo. It puts a call that shows what a scope changes first in the API tab.
func (r Result) OfferLesson() {
	r.api.inDemo = true
	r.api.list = newCallList(r.theme)
	r.api.list.withLesson = true
	r.api.list.present(r.api.standing)
	r.api.showList()
}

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
	r.turnTo(theme.APITab)
}

// Copied returns the text for a Copy action.
func (r Result) Copied() string {
	if r.onAPITab() {
		return r.api.copied()
	}
	return r.Tabs.Copied()
}

// Keys implements Step.
func (r Result) Keys() []Key {
	if !r.apiTabHasKeys() {
		return r.Tabs.Keys()
	}
	keys := r.api.keys()
	if r.api.isTyping() {
		return keys
	}

	keys = append(keys, r.switchKey())
	for _, k := range append(slices.Clone(r.trailingKeys), r.revealKey()) {
		isTaken := slices.ContainsFunc(keys, func(own Key) bool { return own.Help().Key == k.Help().Key })
		if !isTaken {
			keys = append(keys, k)
		}
	}
	return keys
}

// Update implements Step.
func (r Result) Update(msg tea.KeyMsg) Action {
	var action Action
	if r.apiTabHasKeys() {
		action = r.api.update(r.Keys(), msg)
	} else {
		action = r.Tabs.Update(msg)
	}
	r.api.reveal = r.reveal
	return action
}

// Layout implements Layouter.
func (r Result) Layout(f Frame) {
	r.api.now = f.Now
	if r.onAPITab() {
		r.api.layout(r.withQuestion(f), r.titles(f))
	} else {
		r.Tabs.Layout(f)
	}
}

// View implements Step.
func (r Result) View(f Frame) []string {
	if r.onAPITab() {
		return r.api.view(r.withQuestion(f), r.titles(f))
	}
	return r.Tabs.View(f)
}
