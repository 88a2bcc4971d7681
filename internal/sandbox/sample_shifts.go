package sandbox

import "time"

// shiftIDsPerYear makes a shift's ID start with its year.
const shiftIDsPerYear = 10000

type shift struct {
	ID              int    `json:"id"`
	DepartmentID    int    `json:"departmentId"`
	EmployeeID      int    `json:"employeeId"`
	Start           string `json:"startDateTime"`
	End             string `json:"endDateTime"`
	Date            string `json:"date"`
	EmployeeGroupID int    `json:"employeeGroupId"`
	Status          string `json:"status"`
}

// shifts gives each department one shift a day.
func shifts(from, to time.Time) []shift {
	list := []shift{}
	for day := from; !day.After(to); day = day.AddDate(0, 0, 1) {
		date := day.Format(time.DateOnly)
		for i, department := range departments {
			numberInYear := day.YearDay()*len(departments) + i
			list = append(list, shift{
				ID:              day.Year()*shiftIDsPerYear + numberInYear,
				DepartmentID:    department.ID,
				EmployeeID:      numberInYear%employeeCount + 1,
				Start:           date + "T09:00",
				End:             date + "T17:00",
				Date:            date,
				EmployeeGroupID: employeeGroups[i].ID,
				Status:          "Assigned",
			})
		}
	}
	return list
}

// shiftsOnDayOf returns the shifts of the day on which a shift with this ID would be.
func shiftsOnDayOf(id int) []shift {
	const firstYear, lastYear = 1000, 9999
	year := id / shiftIDsPerYear
	if year < firstYear || year > lastYear {
		return nil
	}
	dayOfYear := id % shiftIDsPerYear / len(departments)
	day := startOfYear(year).AddDate(0, 0, dayOfYear-1)
	return shifts(day, day)
}
