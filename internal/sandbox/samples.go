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

type department struct {
	ID     int    `json:"id"`
	Name   string `json:"name"`
	Number string `json:"number"`
}

var departments = []department{
	{ID: 1, Name: "Kitchen", Number: "100"},
	{ID: 2, Name: "Front of house", Number: "200"},
	{ID: 3, Name: "Office", Number: "300"},
}

type employeeGroup struct {
	ID   int    `json:"id"`
	Name string `json:"name"`
}

// employeeGroups has a group for each department, with the same ID.
var employeeGroups = []employeeGroup{
	{ID: 1, Name: "Cooks"},
	{ID: 2, Name: "Waiters"},
	{ID: 3, Name: "Administrators"},
}
