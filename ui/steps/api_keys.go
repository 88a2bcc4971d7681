package steps

import "planday-connect/internal/view"

func (a *apiTab) keys() []Key {
	toList := newKey("esc", "calls", "Go back to the list of calls").withHandler(a.showList)
	scroll := a.scroll.key(a.theme, helpOnly)

	switch a.mode {
	case apiEditing:
		return append(a.form.keys(), toList, typingHelpKey(), typingQuitKey())
	case apiWaiting:
		stop := newKey("esc", "stop", "Stop waiting for the reply").withHandler(a.showList).withAction(StopRequests)
		return []Key{stop}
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

// openKey sends at once only a GET that takes no value and reads no personal data.
func (a *apiTab) openKey() Key {
	request := a.current()
	choose := func() { a.request = request }
	switch {
	case !a.canSend(request):
		return newKey("enter", "show", "Show the call as commands; it is not sent").withHandler(func() {
			choose()
			a.setMode(apiCommands)
		})
	case a.asksFirst(request):
		return newKey("enter", "open", "Check the call's values, then send it").withHandler(func() {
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
	return takesValues(request) || a.readsRealPeople(request)
}

func takesValues(request view.Request) bool {
	operation := request.Operation
	hasQuery := len(request.QueryNames()) > 0 || len(request.Extra) > 0
	return hasQuery || len(operation.Placeholders()) > 0 || operation.TakesSpecial
}

func (a *apiTab) readsRealPeople(request view.Request) bool {
	return request.Operation.Personal && !a.inDemo
}

func (a *apiTab) replyKeys() []Key {
	var keys []Key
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
