package planday

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"

	"planday-connect/internal/httpclient"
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

// portalReply is what the Portal API answers.
type portalReply struct {
	Data struct {
		ID          json.Number
		Name        string
		CompanyName string
		Country     string
		TimeZone    string
	}
}

// Portal asks which portal the token belongs to.
func (a API) Portal(ctx context.Context) (*Portal, error) {
	reply, err := a.do(ctx, httpclient.Get(PortalPath))
	if err != nil {
		return nil, err
	}

	// The shape is only known second-hand, so a field of another type costs just that field.
	var body portalReply
	_ = json.Unmarshal(reply.Body, &body)
	id, err := body.Data.ID.Int64()
	if err != nil {
		return nil, reply.Unexpected("the Portal API named no portal: it", a.Web.Trace.Secrets.Text)
	}

	return &Portal{
		ID:          id,
		Name:        body.Data.Name,
		CompanyName: body.Data.CompanyName,
		Country:     body.Data.Country,
		TimeZone:    body.Data.TimeZone,
	}, nil
}
