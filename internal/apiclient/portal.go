package apiclient

import (
	"context"
	"encoding/json"

	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/protocol"
)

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
func (c Client) Portal(ctx context.Context) (*planday.Portal, error) {
	reply, err := c.do(ctx, httpclient.Get(protocol.Portal, planday.PortalPath))
	if err != nil {
		return nil, err
	}

	// The shape is only known second-hand, so a field of another type costs just that field.
	var body portalReply
	_ = json.Unmarshal(reply.Body, &body)
	id, err := body.Data.ID.Int64()
	if err != nil {
		return nil, reply.Unexpected("the Portal API named no portal: it", c.Web.Trace.Secrets.Text)
	}

	return &planday.Portal{
		ID:          id,
		Name:        body.Data.Name,
		CompanyName: body.Data.CompanyName,
		Country:     body.Data.Country,
		TimeZone:    body.Data.TimeZone,
	}, nil
}
