package portaldata

import (
	"strconv"
	"strings"
	"time"
)

// A daily sample's ID is its year and then its number in that year, so an ID tells which day to make.
// A day's samples come in rounds of one for each department.
const (
	idsPerYear     = 10_000
	idsPerRound    = 2_000
	slotsPerRound  = 3
	sampleStaff    = 120
	minuteLayout   = "2006-01-02T15:04"
	planningDays   = 28 // How long before its day a shift is planned.
	unapprovedDays = 2  // How long a worked shift waits for approval.
)

// today is the portal's date. Like every day here, it is held as midnight in UTC.
func (s *Store) today() time.Time {
	year, month, day := s.now.Date()
	return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
}

// daysOfID returns the day whose samples would include this ID, if there is one.
func daysOfID(id value) []time.Time {
	n, _ := strconv.Atoi(string(id))
	year := n / idsPerYear
	if year < 1000 || year > 9999 {
		return nil
	}
	return []time.Time{time.Date(year, time.January, n%idsPerRound/slotsPerRound, 0, 0, 0, 0, time.UTC)}
}

// sampleValues resolves the placeholders of the sample in one of a day's slots. "{today+3}" is three days later.
func (s *Store) sampleValues(today time.Time, slot int) func(string) value {
	return func(name string) value {
		day := today
		if sign := strings.IndexAny(name, "+-"); sign >= 0 {
			days, _ := strconv.Atoi(name[sign:])
			day = day.AddDate(0, 0, days)
			name = name[:sign]
		}
		number := day.YearDay()*slotsPerRound + slot%slotsPerRound
		round := slot / slotsPerRound

		switch name {
		case "today":
			return encodeTime(day, time.DateOnly)
		case "planned":
			return encodeTime(earlier(day, s.today()).AddDate(0, 0, -planningDays), time.RFC3339)
		case "timeZone":
			return s.info.get("timeZone")
		case "dailyId":
			return encode(day.Year()*idsPerYear + round*idsPerRound + number)
		case "onDuty": // The staff take turns, and the second round is half a turn ahead.
			return encode((number+round*sampleStaff/2)%sampleStaff + 1)
		case "offDuty": // A quarter of a turn ahead is days away from either round.
			return encode((number+day.Day()%slotsPerRound+sampleStaff/4)%sampleStaff + 1)
		case "sales":
			return encode(8000 + number*7919%6000)
		default:
			return null
		}
	}
}

func encodeTime(t time.Time, layout string) value { return value(`"` + t.Format(layout) + `"`) }

// samplesOn makes one day's samples. They are never stored, so any day may be asked for.
func (s *Store) samplesOn(c *collection, day time.Time) []record {
	var rows []record
	if c.name == "punches" || c.name == "breaks" {
		for _, shift := range s.samplesOn(s.collections["shifts"], day) {
			if shift.get("punchClockShiftId") != null {
				rows = append(rows, workedShift(c, shift))
			}
		}
		return rows
	}

	for slot, template := range c.Daily {
		row := fill(template, s.sampleValues(day, slot))
		if c.name == "shifts" {
			row = s.ageShift(withShiftTimes(row), day)
		}
		rows = append(rows, row)
	}
	return rows
}

// ageShift gives a sample shift the state that its day implies. Today's are left for a client to punch.
func (s *Store) ageShift(shift record, day time.Time) record {
	punch := field{"punchClockShiftId", shift.get("id")}
	switch {
	case day.Before(s.today().AddDate(0, 0, -unapprovedDays)):
		return shift.with(punch, field{"status", `"Approved"`})
	case day.Before(s.today()):
		return shift.with(punch, field{"status", `"PunchclockFinished"`})
	case shift.text("status") == "Open":
		return shift.with(field{"employeeId", null})
	default:
		return shift
	}
}

// workedShift returns the punch of a sample shift, or its break. Both have the shift's ID.
func workedShift(c *collection, shift record) record {
	id := shift.get("id")
	start := storedMoment(shift.text("startDateTime"))
	end := storedMoment(shift.text("endDateTime"))
	if c.name == "breaks" {
		return c.Blank.with(
			field{"id", id},
			field{"punchClocksShiftId", id},
			field{"startDateTime", encodeTime(start.Add(breakAfter), minuteLayout)},
			field{"endDateTime", encodeTime(start.Add(breakAfter+breakLength), minuteLayout)})
	}

	slack := time.Duration(int(id.number())%9) * time.Minute // People are not punctual to the minute.
	return linkPunch(c.Blank, shift).with(
		field{"id", id},
		field{"employeeId", shift.get("employeeId")},
		field{"startDateTime", encodeTime(start.Add(slack-5*time.Minute), minuteLayout)},
		field{"endDateTime", encodeTime(end.Add(slack), minuteLayout)})
}
