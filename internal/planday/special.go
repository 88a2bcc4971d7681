package planday

import (
	"net/url"
	"slices"
	"strings"
)

// SpecialField is a field of an employee that has its own scope and must be asked for with special=.
type SpecialField struct {
	Name  string // As the query spells it.
	Scope string
}

// SpecialFields lists them all.
var SpecialFields = []SpecialField{
	{Name: "Ssn", Scope: "ssn:read"},
	{Name: "BankAccount", Scope: "bankaccount:read"},
	{Name: "BirthDate", Scope: "birthdate:read"},
}

// AskedSpecialFields returns the fields that query asks for, in any letter case, in one list
// or in several. It also reports whether query asks for something that is no such field.
func AskedSpecialFields(query url.Values) (fields []SpecialField, hasOthers bool) {
	list := strings.ToLower(strings.Join(QueryValues(query, "special"), ","))
	names := strings.FieldsFunc(list, func(r rune) bool { return r == ',' || r == ' ' })

	for _, field := range SpecialFields {
		name := strings.ToLower(field.Name)
		if slices.Contains(names, name) {
			fields = append(fields, field)
			names = Difference(names, []string{name})
		}
	}
	return fields, len(names) > 0
}
