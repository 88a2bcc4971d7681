package portaldata

import (
	"net/http"
	"slices"
	"strings"

	"planday-connect/internal/planday"
)

// checkSpecialScopes refuses to write a special field without that field's own scope.
func (c *call) checkSpecialScopes() *problem {
	for _, special := range planday.SpecialFields {
		if !c.inputs.has(fieldOf(special)) {
			continue
		}
		scope := strings.TrimSuffix(special.Scope, "read") + c.route.Action
		switch name := fieldOf(special); {
		case slices.Contains(c.Scopes, scope):
			c.reply.UsedScopes = append(c.reply.UsedScopes, scope)
		case c.inputs.get(name) == null: // A typed client sends null for what it has not read.
			c.inputs = slices.DeleteFunc(c.inputs, func(f field) bool { return f.name == name })
			c.reply.Unapplied = append(c.reply.Unapplied, name)
		default:
			detail := "Writing " + name + " needs the scope " + scope + ", which the access token lacks."
			return refuse(http.StatusForbidden, detail)
		}
	}
	return nil
}

// hiddenFields returns the special fields, but for those that were both asked for and granted.
func (c *call) hiddenFields() []string {
	var asked []planday.SpecialField
	if c.Operation.TakesSpecial {
		var hasOthers bool
		asked, hasOthers = planday.AskedSpecialFields(c.Query)
		c.applied = append(c.applied, "special")
		if hasOthers {
			c.note("special names an unknown field; use Ssn, BankAccount or BirthDate")
		}
	}

	var hidden []string
	for _, special := range planday.SpecialFields {
		isAsked := slices.Contains(asked, special)
		if isAsked && slices.Contains(c.Scopes, special.Scope) {
			c.reply.UsedScopes = append(c.reply.UsedScopes, special.Scope)
			continue
		}
		if isAsked {
			c.note(special.Name + " is left out, because the access token lacks the scope " + special.Scope)
		}
		hidden = append(hidden, fieldOf(special))
	}
	return hidden
}

func fieldOf(special planday.SpecialField) string {
	return strings.ToLower(special.Name[:1]) + special.Name[1:]
}

func isSpecial(name string) bool {
	return slices.ContainsFunc(planday.SpecialFields, func(special planday.SpecialField) bool {
		return fieldOf(special) == name
	})
}
