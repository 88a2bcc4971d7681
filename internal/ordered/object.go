// Package ordered reads JSON objects and forms as they were written: in order, with repeated names and exact numbers.
package ordered

import "slices"

// Object is a JSON object as it was written. A map would lose the order and
// repeated names, a struct would merge names that differ in case, and a float64
// would round the last digits of Planday's 64-bit identifiers.
type Object []Member

// Get returns the member with exactly this name, or an empty one. Of repeated
// names the last counts (RFC 7519, section 4).
func (o Object) Get(name string) Member {
	for _, member := range slices.Backward(o) {
		if member.Name == name {
			return member
		}
	}
	return Member{}
}

// Has reports whether the member with this name exists and is not null.
func (o Object) Has(name string) bool {
	return o.Get(name).Present()
}

// MarshalJSON writes the members in their order, repeats included.
func (o Object) MarshalJSON() ([]byte, error) {
	out := []byte{'{'}
	for i, member := range o {
		if i > 0 {
			out = append(out, ',')
		}
		out = append(out, jsonString(member.Name)...)
		out = append(out, ':')
		out = append(out, member.Value...)
	}
	return append(out, '}'), nil
}
