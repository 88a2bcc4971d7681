// Package portaldata is the sandbox's API: one portal's sample data, and the changes that calls have made to it.
// No path has a handler of its own. routes.json ties each operation to an action and a collection, kinds.json says
// what each field holds, and samples/ has the collections.
package portaldata

import (
	"slices"
	"time"
)

// maxChanges is how many changed records a portal keeps. With maxRecordBytes it bounds the memory.
const maxChanges = 5_000

// firstNewID is above the ID of every sample, the daily ones included.
const firstNewID = 100_000_001

// Store is one portal's data. It is not safe for concurrent use.
type Store struct {
	*schema
	info   record
	zone   *time.Location
	now    time.Time // That of the call being served, in the portal's zone.
	tables map[*collection]*table
	ages   []*table // The table of each change, the oldest first.
	nextID int64

	lastChangeID int64 // Of the entries in employees' histories, which no client sees.
}

// table is a collection in one portal.
type table struct {
	samples []record         // Those that are not daily, dated from the table's first use.
	changes map[value]record // By key. A deleted record is nil.
	order   []value          // The keys of changes, the oldest first.
}

// New returns a portal that holds the sample data. Info is its JSON for the Portal API, with a timeZone.
func New(info []byte) *Store {
	s := &Store{schema: loadSchema(), info: value(info).object(), tables: map[*collection]*table{}, nextID: firstNewID}
	var err error
	if s.zone, err = time.LoadLocation(s.info.text("timeZone")); err != nil {
		s.zone = time.UTC // The system has no table of zones.
	}
	s.table(s.collections["portal"]).samples = []record{s.info}
	return s
}

func (s *Store) table(c *collection) *table {
	if t, ok := s.tables[c]; ok {
		return t
	}
	t := &table{changes: map[value]record{}}
	for _, row := range c.Rows {
		t.samples = append(t.samples, fill(row, s.sampleValues(s.today(), 0)))
	}
	if c.name == "employeeChanges" {
		for _, employee := range s.table(s.collections["employees"]).samples {
			t.samples = append(t.samples, s.hiringChange(employee))
		}
	}
	s.tables[c] = t
	return t
}

// samples returns a collection's samples, of which the daily ones are made for these days only.
func (s *Store) samples(c *collection, days []time.Time) []record {
	if c.Day == "" {
		return s.table(c).samples
	}
	var rows []record
	for _, day := range days {
		rows = append(rows, s.samplesOn(c, day)...)
	}
	return rows
}

// rows returns the samples as they now are, and then every other record that calls have written.
func (s *Store) rows(c *collection, days []time.Time) []record {
	t := s.table(c)
	rows := slices.Clone(s.samples(c, days))
	listed := map[value]bool{}
	for i, row := range rows {
		key := row.get(c.Key)
		if changed, ok := t.changes[key]; ok {
			rows[i] = changed
			listed[key] = true
		}
	}
	for _, key := range t.order {
		if !listed[key] {
			rows = append(rows, t.changes[key])
		}
	}
	return slices.DeleteFunc(rows, func(row record) bool { return row == nil })
}

// lookup returns the record with this key, or nil.
func (s *Store) lookup(c *collection, key value) record {
	if row, ok := s.table(c).changes[key]; ok {
		return row
	}
	for _, row := range s.samples(c, daysOfID(key)) {
		if row.get(c.Key) == key {
			return row
		}
	}
	return nil
}

// save stores a record, or deletes it if it is nil. It reports whether the oldest change was undone to make room.
func (s *Store) save(c *collection, key value, row record) (forgot bool) {
	t := s.table(c)
	if _, ok := t.changes[key]; !ok {
		t.order = append(t.order, key)
		s.ages = append(s.ages, t)
	}
	t.changes[key] = row
	if len(s.ages) <= maxChanges {
		return false
	}

	oldest := s.ages[0]
	delete(oldest.changes, oldest.order[0])
	oldest.order = oldest.order[1:]
	s.ages = s.ages[1:]
	return true
}
