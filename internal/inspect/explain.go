package inspect

import (
	"cmp"
	"strings"
	"time"

	"planday-connect/internal/ordered"
	"planday-connect/internal/token"
)

// Explained is one claim or field with its meaning. Nothing in it depends on the clock.
type Explained struct {
	Name    string     `json:"name"`
	Value   string     `json:"value"`
	Time    *time.Time `json:"time,omitempty"`
	Meaning string     `json:"meaning"`
	Source  string     `json:"source"`

	Description string `json:"-"` // The meaning, without the remark that it is inferred.
}

// IsInferred reports whether the meaning is only a guess from the name.
func (e Explained) IsInferred() bool { return e.Source == inferred }

// ExplainClaims returns a token's claims with their meanings. It hides nothing: give it a shown token.
func ExplainClaims(jwt token.JWT) []Explained {
	return explain(jwt.Claims, meaningIn(claimMeanings))
}

// ExplainHeader is ExplainClaims for a token's header.
func ExplainHeader(jwt token.JWT) []Explained {
	return explain(jwt.Header, meaningIn(headerMeanings))
}

// ExplainFields is ExplainClaims for the fields of a response or an address.
func ExplainFields(fields ordered.Object) []Explained {
	return explain(fields, fieldMeaning)
}

func explain(object ordered.Object, meaningOf func(name string) meaning) []Explained {
	list := make([]Explained, len(object))
	for i, member := range object {
		m := meaningOf(member.Name)
		list[i] = Explained{
			Name:    member.Name,
			Value:   cmp.Or(member.Text(), string(member.Value)), // Null and "" are shown as they were written.
			Time:    timestamp(member),
			Meaning: m.sentence(),
			Source:  m.source,

			Description: m.description,
		}
	}
	return list
}

func meaningIn(meanings []meaning) func(name string) meaning {
	return func(name string) meaning {
		for _, m := range meanings {
			if m.name == name {
				return m
			}
		}
		return meaning{name: name, source: unknown}
	}
}

// sentence returns the description, and says so if it is a guess.
func (m meaning) sentence() string {
	if m.source == inferred {
		return strings.TrimSuffix(m.description, ".") + " (inferred from the name)."
	}
	return m.description
}

// timestamp returns the time that a member holds, or nil if it holds none.
func timestamp(member ordered.Member) *time.Time {
	switch member.Name {
	case "exp", "nbf", "iat", "auth_time", "updated_at":
		t, ok := member.Time()
		if ok && t.Year() > 0 { // JSON cannot hold a negative year.
			return &t
		}
	}
	return nil
}
