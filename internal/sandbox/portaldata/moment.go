package portaldata

import (
	"strings"
	"time"
)

// These are the ways in which programming languages print a date, with or without a time and a zone.
var (
	plainLayouts = []string{minuteLayout, "2006-1-2", "2006-01-02T15:04:05"}
	zonedLayouts = []string{time.RFC3339, "2006-01-02T15:04Z07:00", "2006-01-02T15:04:05Z0700"}
)

// parseMoment also takes a space before the time, as Python and SQL write it.
func parseMoment(text string, layouts []string) (t time.Time, ok bool) {
	text = strings.Replace(text, " ", "T", 1)
	for _, layout := range layouts {
		if t, err := time.Parse(layout, text); err == nil {
			return t, true
		}
	}
	return time.Time{}, false
}

// storedMoment reads a date or time that has been checked, and so has no zone.
func storedMoment(text string) time.Time {
	t, _ := parseMoment(text, plainLayouts)
	return t
}

// checkMoment is check for dates and times. A stamp, which says when a record was written, is in UTC. The other
// kinds are as on the portal's wall, and what Planday does with a zone in one of those is not known.
func (c *call) checkMoment(k kind, text string) (stored value, wanted string) {
	if k == "time" {
		text = "2000-01-01T" + text
	}
	t, hasZone := parseMoment(text, zonedLayouts)
	ok := hasZone
	if !hasZone {
		t, ok = parseMoment(text, plainLayouts)
	}

	switch k {
	case "date": // It is not converted, since midnight in any zone is a usual way to write a date.
		if hasZone || t.Format(time.TimeOnly) != "00:00:00" {
			c.note("the time and zone of a date are ignored")
		}
		return encodeTime(t, time.DateOnly), unless(ok, "a date (YYYY-MM-DD)")
	case "time":
		if hasZone {
			c.note("the zone of a time without a date is ignored")
		}
		return encodeTime(t, "15:04"), unless(ok, "a time (HH:MM)")
	}

	wanted = unless(ok, "a date and time (YYYY-MM-DDTHH:MM)")
	if k == "stamp" {
		return encodeTime(inZone(t, time.UTC), time.RFC3339), wanted
	}
	if hasZone {
		t = inZone(t, c.zone)
		c.note("a time is converted to " + c.zone.String() + ", which Planday may not do")
	}
	return encodeTime(t, minuteLayout), wanted
}

// inZone keeps the year to four digits, because times are compared as text, and .NET ends an open period in 9999.
func inZone(t time.Time, zone *time.Location) time.Time {
	if t.In(zone).Year() > 9999 {
		return t
	}
	return t.In(zone)
}
