package text

import (
	"fmt"
	"strings"
	"time"
)

// Duration words a duration in its one or two largest units, such as "59 min" or "2 h 6 min".
func Duration(d time.Duration) string {
	d = d.Abs()
	const day = 24 * time.Hour
	switch {
	case d < time.Minute:
		return fmt.Sprintf("%d s", d/time.Second)
	case d < 2*time.Hour:
		return fmt.Sprintf("%d min", d/time.Minute)
	case d < 2*day:
		return fmt.Sprintf("%d h %d min", d/time.Hour, d%time.Hour/time.Minute)
	case d < 730*day:
		return fmt.Sprintf("%d days", d/day)
	case d < 290*365*day:
		return fmt.Sprintf("%d years", d/(365*day))
	}
	return "centuries" // A Duration saturates at 292 years.
}

// Relative words t as seen from now: "in 59 min" or "3 min ago".
func Relative(t, now time.Time) string {
	switch d := t.Sub(now); {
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
	seconds := int(max(d, 0) / time.Second)
	if seconds >= 3600 {
		return fmt.Sprintf("%d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	}
	return fmt.Sprintf("%d:%02d", seconds/60, seconds%60)
}

// Date writes t in UTC, so that it can be compared with a server's log.
func Date(t time.Time) string {
	return t.UTC().Format("2006-01-02 15:04:05 UTC")
}

// Count writes "1 scope" or "2 scopes".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Sentence turns an error-style message into a sentence for a screen or a page.
func Sentence(s string) string {
	if s == "" {
		return s
	}
	// A first word such as id_token or employee:read is a name and keeps its case.
	if first, _, _ := strings.Cut(s, " "); IsAlphanumericOr(first, "',") {
		s = strings.ToUpper(s[:1]) + s[1:]
	}
	if !strings.HasSuffix(s, ".") && !strings.HasSuffix(s, "?") {
		s += "."
	}
	return s
}

// Nearest returns the candidate closest to s, or "" if none is close enough to be a slip.
func Nearest(s string, candidates []string) string {
	if len(s) > 64 {
		return ""
	}
	best, least := "", len(s)/3+2
	for _, candidate := range candidates {
		if d := distance(strings.ToLower(s), candidate); d < least {
			best, least = candidate, d
		}
	}
	return best
}

// distance is the Levenshtein distance in bytes.
func distance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
