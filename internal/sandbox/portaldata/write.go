package portaldata

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"time"

	"planday-connect/internal/planday"
)

const maxRecordBytes = 8 << 10

// write creates, changes or deletes each record that the route picks. It saves none unless all are valid.
func (c *call) write() *problem {
	var rows []record
	for _, where := range eachTarget(fill(c.route.Where, c.resolve)) {
		row, p := c.prepare(where)
		if p != nil {
			return p
		}
		rows = append(rows, row)
	}
	for _, row := range rows {
		c.commit(row)
	}
	if c.route.Remark != "" {
		c.note(c.route.Remark)
	}

	if c.route.Action == "create" {
		c.reply.Status = http.StatusCreated
	}
	if shown := c.show(rows); len(shown) == 1 && c.Operation.Envelope != planday.DataList {
		c.answer(shown[0].value())
	} else {
		c.answer(listOf(shown))
	}
	return nil
}

// eachTarget turns values that hold a list of IDs into one set of values for each ID.
func eachTarget(where record) []record {
	index := slices.IndexFunc(where, func(f field) bool { return f.value.startsWith('[') })
	if index < 0 {
		return []record{where}
	}
	var targets []record
	for _, id := range slices.Compact(slices.Sorted(slices.Values(where[index].value.items()))) {
		targets = append(targets, where.with(field{where[index].name, id}))
	}
	return targets
}

// prepare returns a record as the call would leave it.
func (c *call) prepare(where record) (record, *problem) {
	var found []record
	if c.route.Action != "create" {
		found = c.matches(where)
	}

	var row record
	switch {
	case len(found) > 0:
		row = found[0]
	case c.route.Action == "create" || c.route.Action == "put":
		row = c.newRecord(where)
	default:
		return nil, c.noMatch()
	}
	if c.route.Action == "delete" {
		return row, nil
	}

	changed := c.stamp(row.with(c.changes()...), "dateTimeModified")
	return c.applyRules(row, c.shorten(changed))
}

// shorten makes a record fit the sandbox's memory. Its longest field is cut if it is text, and cleared if it is not.
func (c *call) shorten(row record) record {
	for len(row.value()) > maxRecordBytes {
		longest := slices.MaxFunc(row, func(a, b field) int { return cmp.Compare(len(a.value), len(b.value)) })
		short := c.collection.Blank.get(longest.name)
		if longest.value.startsWith('"') {
			letters := []rune(longest.value.text())
			short = encode(string(letters[:min(len(letters)*9/10, maxRecordBytes)]))
		}
		row = row.with(field{longest.name, short})
		c.note(fmt.Sprintf("%s is not stored whole, since the sandbox's own limit is %d bytes a record",
			longest.name, maxRecordBytes))
	}
	return row
}

func (c *call) newRecord(where record) record {
	id := field{c.collection.Key, encode(c.nextID)}
	c.nextID++
	blank := fill(c.collection.Blank, c.sampleValues(c.today(), 0))
	return c.stamp(blank.with(id).with(where...), "dateTimeCreated")
}

// changes returns the fields that the call sets. Null puts a field back to its default.
func (c *call) changes() record {
	changes := fill(c.route.Set, c.resolve)
	for _, input := range c.inputs {
		if c.isStored(input.name) {
			changes = append(changes, input)
		}
	}

	defaults := fill(c.collection.Blank, c.sampleValues(c.today(), 0))
	for i, change := range changes {
		if change.value == null {
			changes[i].value = defaults.get(change.name)
		}
	}
	return changes
}

// stamp sets a field to the present time, if the record has that field.
func (c *call) stamp(row record, name string) record {
	if !row.has(name) {
		return row
	}
	return row.with(field{name, encodeTime(c.now.UTC(), time.RFC3339)})
}

func (c *call) commit(row record) {
	key := row.get(c.collection.Key)
	if c.collection.name == "employees" {
		c.recordHistory(row)
	}
	if c.route.Action != "delete" {
		c.keep(c.collection, key, row)
		c.updateRelated(row)
		return
	}
	if bin := c.collections[c.collection.Bin]; bin != nil {
		c.keep(bin, key, c.stamp(bin.Blank.with(row...), "dateTimeDeleted"))
	}
	c.keep(c.collection, key, nil)
}

func (c *call) keep(in *collection, key value, row record) {
	if forgot := c.save(in, key, row); forgot {
		c.note(fmt.Sprintf("the oldest write was undone, since the sandbox's own limit is %d changed records",
			maxChanges))
	}
}
