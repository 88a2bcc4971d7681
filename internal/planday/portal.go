package planday

import (
	"cmp"
	"fmt"

	"planday-connect/internal/text"
)

const maxPortalNameLength = 80

// Portal is one customer's Planday. Its JSON form is both printed and stored.
type Portal struct {
	ID          int64  `json:"id"`
	Name        string `json:"name"`
	CompanyName string `json:"company_name"`
	Country     string `json:"country"`
	TimeZone    string `json:"time_zone"`
}

// String names the portal in a form that is safe to show. The portal may be nil.
func (p *Portal) String() string {
	if p == nil {
		return "an unnamed portal"
	}
	name := cmp.Or(p.CompanyName, p.Name, fmt.Sprintf("portal %d", p.ID))
	return text.Safe(text.Truncate(name, maxPortalNameLength))
}
