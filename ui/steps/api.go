package steps

import (
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/httpclient"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

const revokedNote = "This connection was revoked, so nothing is sent."

// apiMode is what the API tab shows.
type apiMode int

const (
	apiListing  apiMode = iota
	apiEditing          // The values of a call.
	apiWaiting          // For its reply.
	apiReplied          // That reply.
	apiCommands         // A call that is not sent from here.
	apiProbing          // The findings of a probe.
)

// apiTab is the tab of the Result in which calls are found, tried and copied.
type apiTab struct {
	theme    *theme.Theme
	standing Standing
	trace    *httpclient.Trace
	inDemo   bool
	reveal   bool
	now      time.Time

	mode    apiMode
	list    callList
	form    *callForm
	request view.Request            // Of every mode but the list and the probe.
	entered map[string]view.Request // The values that each operation was last given.
	reply   replyView
	scroll  scroller // Of every mode but the list, which keeps its own place.
	asCurl  bool     // Which of the copy keys was pressed last.
}

func newAPITab(t *theme.Theme) *apiTab {
	return &apiTab{theme: t, list: newCallList(t), entered: map[string]view.Request{}}
}

func (a *apiTab) title() string { return "API" }

func (a *apiTab) show(reveal bool) { a.reveal = reveal }

func (a *apiTab) present(s Standing, trace *httpclient.Trace) {
	a.standing = s
	a.trace = trace
	a.list.present(s)
}

func (a *apiTab) setMode(mode apiMode) {
	a.mode = mode
	a.scroll = scroller{}
}

func (a *apiTab) showList() {
	a.setMode(apiListing)
	a.reply = replyView{} // Nothing leads back to it, so its data need not stay.
}

func (a *apiTab) isTyping() bool {
	if a.mode == apiListing {
		return a.list.searching
	}
	return a.mode == apiEditing
}

func (a *apiTab) copied() string {
	switch {
	case a.mode == apiListing && len(a.list.entries) == 0:
		return ""
	case a.asCurl:
		return a.current().Curl(a.standing.State, a.trace, a.reveal)
	default:
		return a.current().Command(a.standing.State, a.trace)
	}
}

// current returns the request that the keys act on.
func (a *apiTab) current() view.Request {
	if a.mode != apiListing {
		return a.request
	}

	entry := a.list.current()
	if request, ok := a.entered[entry.operation.String()]; ok {
		return request
	}
	request := view.NewRequest(entry.operation, a.now)
	if a.inDemo && request.IsGet() {
		return withSampleValues(request)
	}
	return request
}

// withSampleValues makes a request ready to send to the sandbox, whose people are made up.
func withSampleValues(request view.Request) view.Request {
	const sampleID = "1" // The sandbox has an employee, a department and a group with it.
	for _, name := range slices.Concat(request.Operation.Placeholders(), request.Operation.Required) {
		if request.Values[name] == "" {
			request.Values[name] = sampleID
		}
	}
	return request
}

func (a *apiTab) edit() {
	a.form = newCallForm(a.theme, a.request)
	a.setMode(apiEditing)
}

func (a *apiTab) update(keys []Key, msg tea.KeyMsg) Action {
	action, matched := dispatch(keys, msg)
	switch {
	case a.mode == apiEditing && action == SendRequest:
		return a.submitForm()
	case matched:
		return action
	case a.mode == apiEditing:
		a.form.edit(msg)
	case a.mode == apiListing:
		a.list.edit(msg)
	}
	return None
}

func (a *apiTab) submitForm() Action {
	request, ok := a.form.submit()
	if !ok {
		return None
	}
	a.request = request
	a.entered[request.Operation.String()] = request
	return SendRequest
}
