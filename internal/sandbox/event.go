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

// eventKind is something that an event can make happen.
type eventKind struct {
	name         string
	takesSeconds bool
	takesPortal  bool
	stage        func(*Server, event) (message string)
}

var eventKinds = []eventKind{
	{name: "expire-tokens", takesPortal: true, stage: (*Server).expireTokens},
	{name: "revoke", takesPortal: true, stage: (*Server).revokeConnections},
	{name: "deactivate-admin", takesPortal: true, stage: (*Server).deactivateAdmin},
	{name: "outage", takesSeconds: true, stage: (*Server).startOutage},
	{name: "rate-limit", takesSeconds: true, takesPortal: true, stage: (*Server).startRateLimit},
	{name: "restore-data", takesPortal: true, stage: (*Server).restoreData},
	{name: "reset", stage: (*Server).reset},
}

const maxEventSeconds = 24 * 60 * 60

var errEventShape = errors.New(`the body must be one JSON object such as {"event":"revoke"}; ` +
	`its only other fields are the whole numbers "seconds" and "portal"`)

// event is the body of a post to eventsPath.
type event struct {
	Name    string `json:"event"`
	Seconds *int   `json:"seconds"`
	Portal  *int64 `json:"portal"`

	kind eventKind
}

func parseEvent(body []byte) (event, error) {
	doc := []byte(text.Decode(body)) // PowerShell saves UTF-16.
	decoder := json.NewDecoder(bytes.NewReader(doc))
	decoder.DisallowUnknownFields()

	var e event
	if !json.Valid(doc) || decoder.Decode(&e) != nil {
		return event{}, errEventShape
	}

	var err error
	if e.kind, err = findEventKind(e.Name); err != nil {
		return event{}, err
	}
	return e, e.validate()
}

func findEventKind(name string) (eventKind, error) {
	var names []string
	for _, kind := range eventKinds {
		if kind.name == name {
			return kind, nil
		}
		names = append(names, kind.name)
	}

	choices := "choose from " + strings.Join(names, ", ")
	if name == "" {
		return eventKind{}, errors.New(`"event" is missing; ` + choices)
	}
	return eventKind{}, fmt.Errorf("%s is not an event; %s", quote(name), choices)
}

func (e event) validate() error {
	switch {
	case e.Seconds != nil && !e.kind.takesSeconds:
		return errors.New(`only outage and rate-limit take "seconds"`)
	case e.Seconds != nil && (*e.Seconds < 1 || *e.Seconds > maxEventSeconds):
		return fmt.Errorf(`"seconds" must be from 1 to %d`, maxEventSeconds)
	case e.Portal != nil && !e.kind.takesPortal:
		return fmt.Errorf(`%s concerns every portal, and takes no "portal"`, e.Name)
	case !slices.ContainsFunc(portals, e.concerns):
		return fmt.Errorf(`"portal" must be %d or %d`, portals[0].ID, portals[1].ID)
	default:
		return nil
	}
}

func (e event) concerns(p portal) bool { return e.Portal == nil || *e.Portal == p.ID }

// duration is 0 if the event names none.
func (e event) duration() time.Duration {
	if e.Seconds == nil {
		return 0
	}
	return time.Duration(*e.Seconds) * time.Second
}
