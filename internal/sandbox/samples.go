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
	{1001, "sample-cafe", "Sample Cafe", "DK", "Europe/Copenhagen"},
	{1002, "sample-hotel", "Sample Hotel", "GB", "Europe/London"},
}

// pick returns the portal with this ID, or else the first.
func pick(id string) portal {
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

func departments() []department {
	return []department{{1, "Kitchen"}, {2, "Front of house"}, {3, "Office"}}
}

type employee struct {
	ID          int    `json:"id"`
	FirstName   string `json:"firstName"`
	LastName    string `json:"lastName"`
	Email       string `json:"email"`
	Departments []int  `json:"departments"`
}

// staff is more than two pages, so that paging has something to do.
const staff = 120

func employees() []employee {
	list := make([]employee, staff)
	for i := range list {
		id := i + 1
		list[i] = employee{id, "Sample", fmt.Sprint("Employee ", id), fmt.Sprintf("employee%d@example.com", id), []int{i%3 + 1}}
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
		for i, d := range departments() {
			id, date := day.YearDay()*3+i, day.Format(time.DateOnly)
			list = append(list, shift{day.Year()*10000 + id, d.ID, id%staff + 1, date + "T09:00", date + "T17:00"})
		}
	}
	return list
}
