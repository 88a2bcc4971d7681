package text

import (
	"fmt"
	"time"
)

const (
	day  = 24 * time.Hour
	year = 365 * day
)

// Duration words a duration in its one or two largest units, such as "59 min" or "2 h 6 min".
func Duration(d time.Duration) string {
	d = d.Abs()
	switch {
	case d < time.Minute:
		return fmt.Sprintf("%d s", d/time.Second)
	case d < 2*time.Hour:
		return fmt.Sprintf("%d min", d/time.Minute)
	case d < 2*day:
		return fmt.Sprintf("%d h %d min", d/time.Hour, d%time.Hour/time.Minute)
	case d < 2*year:
		return fmt.Sprintf("%d days", d/day)
	case d < 290*year:
		return fmt.Sprintf("%d years", d/year)
	default:
		return "centuries" // A Duration saturates at 292 years.
	}
}

// Relative words t as seen from now: "in 59 min" or "3 min ago".
func Relative(t, now time.Time) string {
	d := t.Sub(now)
	switch {
	case d.Abs() < time.Second:
		return "now"
	case d > 0:
		return "in " + Duration(d)
	default:
		return Duration(d) + " ago"
	}
}

// Countdown writes the time left as minutes and seconds.
func Countdown(d time.Duration) string {
	d = max(d, 0)
	hours := d / time.Hour
	minutes := d % time.Hour / time.Minute
	seconds := d % time.Minute / time.Second
	if hours > 0 {
		return fmt.Sprintf("%d:%02d:%02d", hours, minutes, seconds)
	}
	return fmt.Sprintf("%d:%02d", minutes, seconds)
}

// Date writes t in UTC, so that it can be compared with a server's log.
func Date(t time.Time) string {
	return t.UTC().Format("2006-01-02 15:04:05 UTC")
}
