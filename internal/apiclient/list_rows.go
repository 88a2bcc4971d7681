package apiclient

import (
	"encoding/json"
	"hash/fnv"
	"slices"

	"planday-connect/internal/ordered"
)

// rememberedRows is the least number of recent rows that are searched for a duplicate. Remembering every row would
// take memory that grows with the list.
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
	seen := make(map[fingerprint]bool, len(rows))
	for i, row := range rows {
		var fields struct{ ID json.RawMessage }
		_ = json.Unmarshal(row, &fields) // Anything but an object has no id.
		ids[i] = fingerprintOf(fields.ID)
		if !(ordered.Member{Value: fields.ID}).Present() || seen[ids[i]] {
			return nil
		}
		seen[ids[i]] = true
	}
	return ids
}

// overlap reports whether later begins with the rows that earlier ends with.
func overlap(earlier, later []fingerprint) bool {
	for i := range earlier {
		if startsWith(later, earlier[i:]) {
			return true
		}
	}
	return false
}

func startsWith(rows, start []fingerprint) bool {
	return len(rows) >= len(start) && slices.Equal(rows[:len(start)], start)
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
