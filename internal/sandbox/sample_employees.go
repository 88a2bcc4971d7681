package sandbox

import (
	"fmt"
	"time"

	"planday-connect/internal/planday"
)

// employeeCount is more than two pages, so that paging has something to do.
const employeeCount = 120

// The years from which the made-up dates count.
const (
	firstBirthYear = 1980
	firstHireYear  = 2020
)

type employee struct {
	ID             int    `json:"id"`
	FirstName      string `json:"firstName"`
	LastName       string `json:"lastName"`
	Email          string `json:"email"`
	Departments    []int  `json:"departments"`
	EmployeeGroups []int  `json:"employeeGroups"`
	UserName       string `json:"userName"`
	CellPhone      string `json:"cellPhone"`
	HiredDate      string `json:"hiredDate"`

	SSN         string      `json:"ssn,omitzero"`
	BankAccount bankAccount `json:"bankAccount,omitzero"`
	BirthDate   string      `json:"birthDate,omitzero"`
}

type bankAccount struct {
	RegistrationNumber string `json:"registrationNumber"`
	AccountNumber      string `json:"accountNumber"`
}

// employees returns them all, with these special fields and no others.
func employees(special []planday.SpecialField) []employee {
	list := make([]employee, employeeCount)
	for i := range list {
		list[i] = newEmployee(i + 1)
		for _, field := range special {
			list[i].addSpecial(field)
		}
	}
	return list
}

func newEmployee(id int) employee {
	email := fmt.Sprintf("employee%d@example.com", id)
	return employee{
		ID:             id,
		FirstName:      "Sample",
		LastName:       fmt.Sprintf("Employee %d", id),
		Email:          email,
		Departments:    []int{departments[(id-1)%len(departments)].ID},
		EmployeeGroups: []int{employeeGroups[(id-1)%len(employeeGroups)].ID},
		UserName:       email,
		CellPhone:      fmt.Sprintf("+447700900%03d", id), // A range that is kept for fiction.
		HiredDate:      startOfYear(firstHireYear).AddDate(0, 0, 7*id).Format(time.DateOnly),
	}
}

// addSpecial fills a field. The numbers start with zeros, as no real one does.
func (e *employee) addSpecial(field planday.SpecialField) {
	switch field.Name {
	case "Ssn":
		e.SSN = fmt.Sprintf("000000-%04d", e.ID)
	case "BankAccount":
		e.BankAccount = bankAccount{RegistrationNumber: "0000", AccountNumber: fmt.Sprintf("%010d", e.ID)}
	case "BirthDate":
		e.BirthDate = startOfYear(firstBirthYear).AddDate(0, 2*e.ID, e.ID).Format(time.DateOnly)
	}
}

func startOfYear(year int) time.Time {
	return time.Date(year, time.January, 1, 0, 0, 0, 0, time.UTC)
}
