package portaldata

import (
	"fmt"
	"slices"
	"time"
)

// Every day has samples, so the sandbox must end a list of daily records itself. None of this is Planday's rule.
const (
	daysAroundToday = 14  // How far past today an end reaches that the call leaves open.
	maxSampleDays   = 731 // This bounds the time and memory of one call.
)

// period is a run of days. It is empty if last is before first.
type period struct {
	first, last time.Time
}

func (p period) String() string {
	return p.first.Format(time.DateOnly) + " to " + p.last.Format(time.DateOnly)
}

func (p period) length() int { return int((p.last.Unix()-p.first.Unix())/(24*60*60)) + 1 }

func (p period) days() []time.Time {
	var days []time.Time
	for day := p.first; !day.After(p.last); day = day.AddDate(0, 0, 1) {
		days = append(days, day)
	}
	return days
}

// isDatedBy reports whether a field tells a record's day. A shift's start does, as well as its date.
func (c *collection) isDatedBy(name string) bool { return name == c.Day || name == "startDateTime" }

// askedDates returns the first and last date that the tests allow. An end that they leave open is empty.
func askedDates(c *collection, tests []condition) (from, to string) {
	for _, test := range tests {
		if !c.isDatedBy(test.field) {
			continue
		}
		if test.operator != "<=" {
			from = max(from, slices.Min(test.texts)[:len(time.DateOnly)])
		}
		if last := slices.Max(test.texts)[:len(time.DateOnly)]; test.operator != ">=" && (to == "" || last < to) {
			to = last
		}
	}
	return from, to
}

// askedPeriod closes an open end past today, and at least four weeks from the other. A shift is planned before its
// day, so a filter on when it was created or modified moves an open end to take in the shifts planned then.
func (s *Store) askedPeriod(c *collection, tests []condition) period {
	from, to := askedDates(c, tests)
	p := period{s.today().AddDate(0, 0, -daysAroundToday), s.today().AddDate(0, 0, daysAroundToday)}
	if from != "" {
		p.first = storedMoment(from)
		p.last = later(p.last, p.first.AddDate(0, 0, 2*daysAroundToday))
	}
	if to != "" {
		p.last = storedMoment(to)
	}
	if from == "" {
		p.first = earlier(p.first, p.last.AddDate(0, 0, -2*daysAroundToday))
	}

	for _, test := range tests {
		if c.kindOf(test.field) != "stamp" {
			continue
		}
		planned := storedMoment(test.texts[0][:len(time.DateOnly)])
		if from == "" {
			p.first = earlier(p.first, planned)
		}
		if day := planned.AddDate(0, 0, planningDays); to == "" && test.operator == "<=" && day.Before(s.today()) {
			p.last = later(p.first, day)
		}
	}
	return p
}

// sampledPeriod returns the days that get samples. Of too long a period, they are those nearest to today.
func (s *Store) sampledPeriod(c *collection, tests []condition) period {
	p := s.askedPeriod(c, tests)
	if p.length() > maxSampleDays {
		centred := s.today().AddDate(0, 0, -maxSampleDays/2)
		p.first = later(p.first, earlier(centred, p.last.AddDate(0, 0, 1-maxSampleDays)))
		p.last = p.first.AddDate(0, 0, maxSampleDays-1)
	}
	return p
}

// daysFor returns the days whose samples could pass the tests.
func (s *Store) daysFor(c *collection, tests []condition) []time.Time {
	if c.Day == "" {
		return nil
	}
	ids := dailyIDs(c, tests)
	if ids == nil {
		return s.sampledPeriod(c, tests).days()
	}

	var days []time.Time
	for _, id := range ids {
		days = append(days, daysOfID(value(id))...)
	}
	slices.SortFunc(days, time.Time.Compare)
	return slices.CompactFunc(days, time.Time.Equal)
}

// dailyIDs returns the IDs of daily records that the tests ask for, since each of those tells its day.
func dailyIDs(c *collection, tests []condition) []string {
	for _, test := range tests {
		target := c.kindOf(test.field).target()
		if test.field == c.Key || (target != nil && target.Day != "") {
			return test.texts
		}
	}
	return nil
}

// notePeriod says where a list of daily records does not cover what the client may expect.
func (c *call) notePeriod() *problem {
	tests := c.tests(fill(c.route.Where, c.resolve))
	if !c.route.readsMany() || c.collection.Day == "" || dailyIDs(c.collection, tests) != nil {
		return nil
	}

	from, to := askedDates(c.collection, tests)
	asked := c.askedPeriod(c.collection, tests)
	sampled := c.sampledPeriod(c.collection, tests)
	extent := "the samples run from " + sampled.String()
	isOpen := from == "" || to == ""
	switch {
	case asked.last.Before(asked.first):
		c.note("to is before from, so the period is empty")
	case asked.length() > maxSampleDays:
		c.note(fmt.Sprintf("%s, since the sandbox's own limit is %d days a call", extent, maxSampleDays))
	case isOpen:
		c.note(extent + ", which is the sandbox's own limit for an open period")
	}

	if limit := c.collection.MaxDays; limit > 0 && !isOpen && asked.length() > limit {
		c.note(fmt.Sprintf("Planday is reported to refuse a period of over %d days here", limit))
	}
	return nil
}

func earlier(a, b time.Time) time.Time {
	if a.Before(b) {
		return a
	}
	return b
}

func later(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}
