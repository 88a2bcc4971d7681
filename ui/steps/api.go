package steps

import (
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/httpclient"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

const (
	apiTitle    = "API"
	revokedNote = "This connection was revoked, so nothing is sent."
)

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

func (a *apiTab) present(s Standing, trace *httpclient.Trace) {
	probeBegan := s.ToProbe > 0 && a.standing.ToProbe == 0
	a.standing = s
	a.trace = trace
	a.list.present(s)
	if probeBegan {
		a.setMode(apiProbing)
	}
}

func (a *apiTab) setMode(mode apiMode) {
	a.mode = mode
	a.scroll = scroller{}
}

func (a *apiTab) showList() {
	a.setMode(apiListing)
	a.reply = replyView{} // Nothing leads back to it, so its data need not stay.
}

// isTyping reports whether letters are text now, and so no keys of the Result.
func (a *apiTab) isTyping() bool {
	if a.mode == apiListing {
		return a.list.searching
	}
	return a.mode == apiEditing
}

func (a *apiTab) keys() []Key {
	toList := newKey("esc", "calls", "Go back to the list of calls").withHandler(a.showList).asEssential()
	scroll := a.scroll.key(a.theme, helpOnly)

	switch a.mode {
	case apiEditing:
		return append(a.form.keys(), toList, typingHelpKey(), typingQuitKey())
	case apiWaiting:
		stop := newKey("esc", "stop", "Stop waiting for the reply").withHandler(a.showList).withAction(StopRequests)
		return []Key{stop.asEssential()}
	case apiReplied:
		return append(a.replyKeys(), scroll, toList)
	case apiCommands:
		return append(a.copyKeys(), scroll, toList)
	case apiProbing:
		return []Key{scroll, toList.withAction(StopRequests)}
	default:
		return a.listKeys()
	}
}

func (a *apiTab) listKeys() []Key {
	if a.list.searching {
		return a.list.searchKeys()
	}
	if len(a.list.entries) == 0 {
		return a.list.keys()
	}

	keys := append([]Key{a.openKey()}, a.copyKeys()...)
	return append(keys, a.list.keys()...)
}

// openKey sends at once only what needs no value, and no second thought.
func (a *apiTab) openKey() Key {
	request := a.current()
	choose := func() { a.request = request }
	switch {
	case !a.canSend(request):
		return newKey("enter", "show", "Show the call as commands; it is not sent").withHandler(func() {
			choose()
			a.setMode(apiCommands)
		})
	case a.asksFirst(request) && !a.list.current().isLesson:
		return newKey("enter", "run", "Check the call's values, then send it").withHandler(func() {
			choose()
			a.edit()
		})
	default:
		return newKey("enter", "run", "Send this GET and show the reply").withHandler(choose).withAction(SendRequest)
	}
}

func (a *apiTab) canSend(request view.Request) bool {
	return request.IsGet() && !a.standing.isRevoked()
}

func (a *apiTab) asksFirst(request view.Request) bool {
	operation := request.Operation
	takesValues := len(operation.Placeholders()) > 0 || len(request.QueryNames()) > 0 || len(request.Extra) > 0
	return takesValues || operation.TakesSpecial || a.readsRealPeople(request)
}

func (a *apiTab) readsRealPeople(request view.Request) bool {
	return request.Operation.Personal && !a.inDemo
}

func (a *apiTab) replyKeys() []Key {
	var keys []Key
	if a.showsLesson() {
		keys = append(keys, a.lessonKey())
	}
	if a.canSend(a.request) {
		keys = append(keys, newKey("e", "edit", "Change the values, and send it again").withHandler(a.edit))
	}
	return append(keys, a.copyKeys()...)
}

func (a *apiTab) copyKeys() []Key {
	return []Key{
		newKey("c", "copy", "Copy the call as an api command").
			withHandler(func() { a.asCurl = false }).
			withAction(Copy),
		newKey("C", "as curl", "Copy the call as a curl command; it holds the token only once that is revealed").
			withHandler(func() { a.asCurl = true }).
			withAction(Copy),
	}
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
	if entry.isLesson {
		return lessonRequest(entry.operation)
	}
	if request, ok := a.entered[entry.operation.String()]; ok {
		return request
	}
	request := view.NewRequest(entry.operation, a.now)
	if a.inDemo && request.IsGet() {
		return withSampleValues(request)
	}
	return request
}

func (a *apiTab) edit() {
	a.form = newCallForm(a.theme, a.request)
	a.setMode(apiEditing)
}

// update takes a message for which keys, its own and the Result's, have been listed.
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
