package view

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"time"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/inspect"
	"planday-connect/internal/ordered"
	"planday-connect/internal/protocol"
	"planday-connect/internal/theme"
	"planday-connect/internal/token"
)

// replyOf returns the token response that brought a connection's access token, if this run has seen it.
func replyOf(s connection.State, trace *httpclient.Trace) (fields ordered.Object, ok bool) {
	for _, entry := range slices.Backward(trace.Entries()) {
		if step := entry.Request.Step; step != protocol.Exchange && step != protocol.Refresh {
			continue
		}
		fields, _ := token.ParseReply(string(entry.Reply.Body)) // As much as could be read was used.
		if accessToken := fields.Get("access_token").Text(); accessToken != "" && accessToken == s.AccessToken {
			return fields, true
		}
	}
	return nil, false
}

// savedResponse returns what a connection holds, under the names that a token response has for it.
func savedResponse(s connection.State) ordered.Object {
	fields := ordered.Object{
		ordered.StringMember("id_token", s.IDToken),
		ordered.StringMember("access_token", s.AccessToken),
		{Name: "expires_in", Value: json.RawMessage(strconv.FormatInt(s.ExpiresIn, 10))},
		ordered.StringMember("refresh_token", s.RefreshToken),
		ordered.StringMember("scope", strings.Join(s.Granted, " ")),
	}
	isUnknown := func(field ordered.Member) bool { return field.Text() == "" || field.Text() == "0" }
	return slices.DeleteFunc(fields, isUnknown)
}

// tokenResponsePage shows the reply as it came or, for a saved connection, what was kept of it.
func tokenResponsePage(s connection.State, trace *httpclient.Trace) jsonPage {
	name, note := "Token response", "As the server sent it."
	fields, ok := replyOf(s, trace)
	if !ok {
		name, note = "Saved tokens", "This is what was saved, and not a reply. Refresh to see a real one."
		fields = savedResponse(s)
	}

	shown := func(reveal bool) ordered.Object { return inspect.ShownFields(fields, reveal, secretsOf(s)...) }
	page := newJSONPage(name, shown)
	page.note = note
	return page
}

// CompareRefresh returns what a refresh changed. It compares the two replies if it has both, and else what was saved.
func CompareRefresh(
	before, after connection.State, trace *httpclient.Trace, now time.Time,
) (*inspect.Comparison, error) {
	older, hasOlder := replyOf(before, trace)
	newer, hasNewer := replyOf(after, trace)
	if !hasOlder || !hasNewer {
		older, newer = savedResponse(before), savedResponse(after)
	}

	expected := inspect.Expected{ClientID: after.ClientID, Issuer: after.Issuer, Now: now}
	var reports []*inspect.Report
	for _, fields := range []ordered.Object{older, newer} {
		document, _ := fields.MarshalJSON() // An Object always marshals.
		report, err := inspect.Read(string(document), expected)
		if err != nil {
			return nil, err
		}
		reports = append(reports, report)
	}

	comparison, err := inspect.Compare(reports[0], reports[1])
	if err != nil {
		return nil, err
	}
	comparison.Differences = slices.DeleteFunc(comparison.Differences, func(d inspect.Difference) bool {
		return strings.HasSuffix(d.ID, ".expiry") // That the old tokens had run out is why one refreshes.
	})
	comparison.Checks = nil // They say that no signature was checked, but the refresh has done so.
	return comparison, nil
}

// ChecksTabAfterRefresh is the Checks tab, under what the refresh changed.
func ChecksTabAfterRefresh(checks diagnose.Checks, changes *inspect.Comparison) theme.Tab {
	changed := ComparisonRows(changes, "The old reply", "the new one")
	return theme.StaticTab(ChecksTitle, joinSections(changed, theme.Checks(checks)))
}
