package sandbox

import (
	"strconv"
)

type portal struct {
	ID          int64  `json:"id"`
	Name        string `json:"name"`
	CompanyName string `json:"companyName"`
	Country     string `json:"country"`
	TimeZone    string `json:"timeZone"`
}

var portals = []portal{
	{ID: 1001, Name: "sample-cafe", CompanyName: "Sample Cafe", Country: "DK", TimeZone: "Europe/Copenhagen"},
	{ID: 1002, Name: "sample-hotel", CompanyName: "Sample Hotel", Country: "GB", TimeZone: "Europe/London"},
}

// portalOrDefault returns the portal with this ID, or else the first.
func portalOrDefault(id string) portal {
	for _, p := range portals {
		if strconv.FormatInt(p.ID, 10) == id {
			return p
		}
	}
	return portals[0]
}
