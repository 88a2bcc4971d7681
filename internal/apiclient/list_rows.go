package apiclient

import (
	"encoding/json"
	"hash/fnv"
	"slices"

	"planday-connect/internal/token"
)

// rememberedRows is how many of the latest rows, at least, a repeat is looked for among.
// To remember them all would take memory that grows with the list.
const rememberedRows = 10_000

// fingerprint stands for a row, or for its id.
type fingerprint uint64

func fingerprintOf(value []byte) fingerprint {
	hash := fnv.New64a()
	hash.Write(value)
	return fingerprint(hash.Sum64())
}

func contentFingerprints(rows []json.RawMessage) []fingerprint {
	contents := make([]fingerprint, len(rows))
	for i, row := range rows {
		contents[i] = fingerprintOf(row)
	}
	return contents
}

// idFingerprints returns nil unless every row has an id that no other has.
func idFingerprints(rows []json.RawMessage) []fingerprint {
	ids := make([]fingerprint, len(rows))
	for i, row := range rows {
		var fields struct{ ID json.RawMessage }
		_ = json.Unmarshal(row, &fields) // Anything but an object has no id.
		if !(token.Member{Value: fields.ID}).Present() {
			return nil
		}
		ids[i] = fingerprintOf(fields.ID)
	}
	if !allDiffer(ids) {
		return nil
	}
	return ids
}

func allDiffer(rows []fingerprint) bool { return len(setOf(rows)) == len(rows) }

func setOf(rows []fingerprint) map[fingerprint]bool {
	set := make(map[fingerprint]bool, len(rows))
	for _, row := range rows {
		set[row] = true
	}
	return set
}

// countShared returns how many of rows are among others.
func countShared(rows, others []fingerprint) int {
	isOther := setOf(others)
	count := 0
	for _, row := range rows {
		if isOther[row] {
			count++
		}
	}
	return count
}

// lastShared returns the index of the last of rows that is among others, or -1.
func lastShared(rows, others []fingerprint) int {
	isOther := setOf(others)
	for i, row := range slices.Backward(rows) {
		if isOther[row] {
			return i
		}
	}
	return -1
}

// overlapStart returns the index from which earlier runs along with later, or its length if there is none.
func overlapStart(earlier, later []fingerprint) int {
	for i := range earlier {
		if agree(earlier[i:], later) {
			return i
		}
	}
	return len(earlier)
}

// agree reports whether two runs of rows are the same for as long as both last.
func agree(a, b []fingerprint) bool {
	length := min(len(a), len(b))
	return slices.Equal(a[:length], b[:length])
}

// recentIDs remembers the latest ids in two generations, and forgets the older one whole.
type recentIDs struct {
	newer map[fingerprint]bool
	older map[fingerprint]bool
}

func (r *recentIDs) add(ids []fingerprint) {
	if r.newer == nil || len(r.newer) >= rememberedRows {
		r.older = r.newer
		r.newer = map[fingerprint]bool{}
	}
	for _, id := range ids {
		r.newer[id] = true
	}
}

func (r *recentIDs) hasAny(ids []fingerprint) bool {
	return slices.ContainsFunc(ids, func(id fingerprint) bool { return r.newer[id] || r.older[id] })
}
