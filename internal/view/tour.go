package view

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/tour"
)

// The tour speaks to a restaurant's manager, who has never heard of OAuth.

// Scene is a part of the tour.
type Scene struct {
	Title string
	Intro string
	Beats []tour.Beat
}

// Scenes are in order.
var Scenes = []Scene{
	{
		Title: "What the app can see",
		Intro: "The app now asks Planday for data. It gets what was approved, and no more.",
		Beats: []tour.Beat{tour.WhatItSees},
	},
	{
		Title: "An hour passes",
		Intro: "Every request carries an access token, which is a pass for one hour.",
		Beats: []tour.Beat{tour.HourPasses, tour.Refreshed},
	},
	{
		Title: "The customer disconnects",
		Intro: "A customer can end the connection in Planday at any time.",
		Beats: []tour.Beat{tour.Disconnected, tour.Refused},
	},
}

// SceneOf returns the index of the scene that a beat is in.
func SceneOf(beat tour.Beat) int {
	return slices.IndexFunc(Scenes, func(scene Scene) bool { return slices.Contains(scene.Beats, beat) })
}

// Invitation completes "Press enter" with what follows a beat.
func Invitation(played tour.Outcome) string {
	if played.IsLast {
		return "to ask for new consent, which is the only way back"
	}
	return map[tour.Beat]string{
		tour.WhatItSees:   "to let an hour pass",
		tour.HourPasses:   "to see what the app does about it",
		tour.Refreshed:    "to have the customer disconnect",
		tour.Disconnected: "to let another hour pass",
	}[played.Beat]
}

// TourClock returns the demo's time, and what is left of the access token's life.
func TourClock(s connection.State, now time.Time) []theme.Row {
	return []theme.Row{theme.Field("Time", now.UTC().Format("15:04 UTC")), accessTokenRow(s, now)}
}

// EventRow says what happened in a scene, and how Planday answered.
func EventRow(event tour.Event, beat tour.Beat) theme.Row {
	var row theme.Row
	switch event.Act {
	case tour.ClockMoves:
		return theme.Paragraph(diagnose.Skip, "The clock moves on by an hour.")
	case tour.CustomerDisconnects:
		return theme.Paragraph(diagnose.Skip, "The customer disconnects the app. Nobody tells the app.")
	case tour.AppCannotRefresh:
		row = theme.Paragraph(diagnose.Fail, "The app has no refresh token to trade for a new access token.")
		if event.Unticked {
			row.Note = "Staying connected was unticked on the consent page."
		}
	case tour.AppCalls:
		row = theme.Paragraph(diagnose.Pass, "The app asks for the "+event.Noun+".")
		row.Note = answerWords(event.Answer, callMeaning(event.Status, beat))
	case tour.AppRefreshes:
		row = theme.Paragraph(diagnose.Pass, "The app trades its refresh token for a new access token.")
		row.Note = answerWords(event.Answer, refreshMeaning(event.Answer))
	}
	if event.Err != nil {
		row.Status = diagnose.Fail
	}
	return row
}

func callMeaning(status int, beat tour.Beat) string {
	switch {
	case status == http.StatusUnauthorized:
		return "that access token has run out"
	case status == http.StatusOK && beat == tour.Disconnected:
		return "an access token works until it runs out"
	case status == http.StatusOK:
		return "the app gets what it asked for"
	default:
		return ""
	}
}

func refreshMeaning(answer tour.Answer) string {
	switch {
	case answer.Err == nil:
		return "it is good for an hour. Nobody had to sign in"
	case answer.ErrorCode == "invalid_grant":
		return "this connection has ended"
	default:
		return ""
	}
}

// answerWords gives the real status, and its meaning. A failure that the scene did not expect explains itself.
func answerWords(answer tour.Answer, meaning string) string {
	if meaning == "" && answer.Err != nil {
		return text.Sentence(diagnose.Explain(answer.Err).What)
	}
	status := strings.TrimSpace(fmt.Sprint(answer.Status, " ", answer.ErrorCode))
	return text.Sentence(strings.TrimSuffix("Planday answers "+status+": "+meaning, ": "))
}

// SampleHeading names a scope in the words of the consent page.
func SampleHeading(sample tour.Sample) (status diagnose.Status, words string) {
	scope, _ := planday.FindScope(sample.Scope)
	if sample.Err != nil {
		return diagnose.Fail, scope.ForCustomer()
	}
	return diagnose.Pass, scope.ForCustomer()
}

// SampleNote says what a sample lacks, and why. It is empty if nothing is missing.
func SampleNote(sample tour.Sample) string {
	isForbidden := sample.Status == http.StatusForbidden
	switch {
	case isForbidden && sample.Standing == tour.Unticked:
		return answerWords(sample.Answer, "this was unticked on the consent page")
	case isForbidden && sample.Standing == tour.NeverAsked:
		return answerWords(sample.Answer, "the app never asked for this")
	case sample.Err != nil:
		return answerWords(sample.Answer, "")
	case len(sample.Rows) == 0:
		return answerWords(sample.Answer, "there are none")
	case len(sample.Withheld) > 0:
		return "Not approved: " + strings.Join(sample.Withheld, ", ") + "."
	default:
		return ""
	}
}

// UntriedRows lists what else the app may do.
func UntriedRows(scopes []string) []theme.Row {
	rows := []theme.Row{theme.Paragraph(diagnose.Skip, "The app may also do this, which the tour does not try:")}
	for _, name := range scopes {
		scope, _ := planday.FindScope(name)
		rows = append(rows, theme.Item(" ", scope.ForCustomer()))
	}
	return rows
}
