package steps

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/view"
)

// probeTitle shows the findings of a probe, which are in the API tab.
const probeTitle = "Probe"

func (r Result) onAPITab() bool { return r.tabs[r.tabIndex].Title == apiTitle }

// apiTabHasKeys is false while a question waits for its answer.
func (r Result) apiTabHasKeys() bool { return r.onAPITab() && r.pending == nil }

// OfferLesson is for the demo. It puts a call that shows what a scope changes first in the API tab.
func (r Result) OfferLesson() {
	r.api.inDemo = true
	r.api.list.withLesson = true
	r.api.list.rebuild()
}

// Request returns what SendRequest is about.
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

// Show turns to the tab with this title. "Probe" is the API tab, with the findings of the latest probe.
func (r Result) Show(title string) {
	if title == probeTitle && r.api.standing.ToProbe > 0 {
		r.api.setMode(apiProbing)
		title = apiTitle
	}
	r.Tabs.Show(title)
}

// Copied returns what Copy is about.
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
