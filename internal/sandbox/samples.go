package sandbox

import (
	"fmt"
	"strconv"
	"time"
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
	ID   int    `json:"id"`
	Name string `json:"name"`
}

var departments = []department{
	{ID: 1, Name: "Kitchen"},
	{ID: 2, Name: "Front of house"},
	{ID: 3, Name: "Office"},
}

type employee struct {
	ID          int    `json:"id"`
	FirstName   string `json:"firstName"`
	LastName    string `json:"lastName"`
	Email       string `json:"email"`
	Departments []int  `json:"departments"`
}

// employeeCount is more than two pages, so that paging has something to do.
const employeeCount = 120

func employees() []employee {
	list := make([]employee, employeeCount)
	for i := range list {
		id := i + 1
		list[i] = employee{
			ID:          id,
			FirstName:   "Sample",
			LastName:    fmt.Sprintf("Employee %d", id),
			Email:       fmt.Sprintf("employee%d@example.com", id),
			Departments: []int{departments[i%len(departments)].ID},
		}
	}
	return list
}

type shift struct {
	ID           int    `json:"id"`
	DepartmentID int    `json:"departmentId"`
	EmployeeID   int    `json:"employeeId"`
	Start        string `json:"startDateTime"`
	End          string `json:"endDateTime"`
}

// shifts gives each department one shift a day.
func shifts(from, to time.Time) []shift {
	list := []shift{}
	for day := from; !day.After(to); day = day.AddDate(0, 0, 1) {
		date := day.Format(time.DateOnly)
		for i, department := range departments {
			numberInYear := day.YearDay()*len(departments) + i
			list = append(list, shift{
				ID:           day.Year()*10000 + numberInYear,
				DepartmentID: department.ID,
				EmployeeID:   numberInYear%employeeCount + 1,
				Start:        date + "T09:00",
				End:          date + "T17:00",
			})
		}
	}
	return list
}
