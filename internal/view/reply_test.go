package view

import (
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"planday-connect/internal/desktop"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/theme"
)

const knownSecret = "VxLtcy_OWkWoPKqs4uFhTg"

func shownReply(body string, reveal bool) string {
	trace := &httpclient.Trace{}
	trace.Secrets.Add(knownSecret)
	reply := NewReply(Request{}, httpclient.Reply{Status: http.StatusOK, Body: []byte(body)}, nil, trace)
	return theme.Plain(desktop.Facts{UTF8: true}).Print(append(reply.Notes(nil), reply.BodyRows(reveal)...))
}

func TestAReplyIsSafeText(t *testing.T) {
	tests := map[string]string{
		`{"id":100002348117421473}`:      "{\n  \"id\": 100002348117421473\n}\n",
		`{"echo":"` + knownSecret + `"}`: "{\n  \"echo\": \"[hidden]\"\n}\n",
		"<p>\x1b[2J\u202e\xff":           `<p>\x1b[2J\u202e\xff` + "\n",
		"":                               "The reply has no body.\n",
	}
	for body, want := range tests {
		assert.Equal(t, want, shownReply(body, false))
	}
	assert.Contains(t, shownReply(knownSecret, true), knownSecret)
}

func TestALargeReplyIsCutAfterItsSecretsAreHidden(t *testing.T) {
	const keptOfSecret = 6
	shown := shownReply(strings.Repeat(" ", maxReplyShown-keptOfSecret)+knownSecret+" and more", false)
	assert.Contains(t, shown, "Only the first 200 KiB")
	assert.NotContains(t, shown, knownSecret[:keptOfSecret])
}

func TestADeeplyNestedReplyIsNotIndented(t *testing.T) {
	body := strings.Repeat("[", 5000) + strings.Repeat("]", 5000)
	assert.Equal(t, body+"\n", shownReply(body, false))
}

func TestAFieldIsNotBlamedOnScopesThatAreUnknown(t *testing.T) {
	request := Request{Extra: url.Values{"special": {"Ssn"}}}
	for body, want := range map[string]string{
		`{"ssn":"1"}`: "Ssn is in the reply.",
		`{}`:          "Ssn is not in the reply. It needs ssn:read.",
	} {
		sent := httpclient.Reply{Status: http.StatusOK, Body: []byte(body)}
		reply := NewReply(request, sent, nil, &httpclient.Trace{})
		assert.Equal(t, want, reply.Notes(nil)[0].Value)
	}
}
