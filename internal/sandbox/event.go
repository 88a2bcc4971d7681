package sandbox

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"planday-connect/internal/text"
)

type eventName string

const (
	expireTokensEvent    eventName = "expire-tokens"
	revokeEvent          eventName = "revoke"
	deactivateAdminEvent eventName = "deactivate-admin"
	outageEvent          eventName = "outage"
	rateLimitEvent       eventName = "rate-limit"
	restoreDataEvent     eventName = "restore-data"
	resetEvent           eventName = "reset"
)

var eventNames = []string{
	string(expireTokensEvent),
	string(revokeEvent),
	string(deactivateAdminEvent),
	string(outageEvent),
	string(rateLimitEvent),
	string(restoreDataEvent),
	string(resetEvent),
}

const maxEventSeconds = 24 * 60 * 60

var errEventShape = errors.New(`the body must be one JSON object such as {"event":"revoke"}; ` +
	`its only other fields are the whole numbers "seconds" and "portal"`)

// event is the body of a post to eventsPath.
type event struct {
	Name    eventName `json:"event"`
	Seconds *int      `json:"seconds"`
	Portal  *int64    `json:"portal"`
}

func parseEvent(body []byte) (event, error) {
	doc := []byte(text.Decode(body)) // PowerShell saves UTF-16.
	decoder := json.NewDecoder(bytes.NewReader(doc))
	decoder.DisallowUnknownFields()

	var e event
	if !json.Valid(doc) || decoder.Decode(&e) != nil {
		return event{}, errEventShape
	}
	return e, e.validate()
}

func (e event) validate() error {
	choices := "choose from " + strings.Join(eventNames, ", ")
	if e.Name == "" {
		return errors.New(`"event" is missing; ` + choices)
	}
	if !slices.Contains(eventNames, string(e.Name)) {
		return fmt.Errorf("%s is not an event; %s", quote(string(e.Name)), choices)
	}

	if e.Seconds != nil {
		if e.Name != outageEvent && e.Name != rateLimitEvent {
			return fmt.Errorf(`only %s and %s take "seconds"`, outageEvent, rateLimitEvent)
		}
		if *e.Seconds < 1 || *e.Seconds > maxEventSeconds {
			return fmt.Errorf(`"seconds" must be from 1 to %d`, maxEventSeconds)
		}
	}

	if e.Portal != nil {
		if e.Name == outageEvent || e.Name == resetEvent {
			return fmt.Errorf(`%s concerns every portal, and takes no "portal"`, e.Name)
		}
		if !slices.ContainsFunc(portals, e.concerns) {
			return fmt.Errorf(`"portal" must be %d or %d`, portals[0].ID, portals[1].ID)
		}
	}
	return nil
}

func (e event) concerns(p portal) bool { return e.Portal == nil || *e.Portal == p.ID }

// duration is 0 if the event names none.
func (e event) duration() time.Duration {
	if e.Seconds == nil {
		return 0
	}
	return time.Duration(*e.Seconds) * time.Second
}
