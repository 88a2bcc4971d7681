package planday

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"

	"planday-connect/internal/httpclient"
	"planday-connect/internal/text"
)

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
	return text.Safe(text.Truncate(cmp.Or(p.CompanyName, p.Name, fmt.Sprint("portal ", p.ID)), 80))
}

// Portal asks which portal the token belongs to.
func (a API) Portal(ctx context.Context) (*Portal, error) {
	reply, err := a.call(ctx, httpclient.Get(PortalPath))
	if err != nil {
		return nil, err
	}
	var doc struct {
		Data struct {
			ID                                   json.Number
			Name, CompanyName, Country, TimeZone string
		}
	}
	// The shape is only known second-hand, so a field of another type costs just that field.
	_ = json.Unmarshal(reply.Body, &doc)
	id, err := doc.Data.ID.Int64()
	if err != nil {
		return nil, reply.Unexpected("the Portal API named no portal: it", a.Web.Trace.Secrets.Text)
	}
	return &Portal{id, doc.Data.Name, doc.Data.CompanyName, doc.Data.Country, doc.Data.TimeZone}, nil
}
