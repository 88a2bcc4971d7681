package httpclient

import (
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestTimeInACacheIsNoClockDifference(t *testing.T) {
	now := time.Date(2026, time.March, 2, 9, 0, 0, 0, time.UTC)
	cases := map[string]struct {
		date time.Duration
		age  string
		want time.Duration
	}{
		"the original Date":        {date: -30 * time.Minute, age: "1800", want: 0},
		"the cache's own Date":     {date: 0, age: "1800", want: 0},
		"behind by more than that": {date: -time.Hour, age: "1800", want: -30 * time.Minute},
		"ahead":                    {date: time.Hour, age: "1800", want: time.Hour},
		"an Age that is no number": {date: -time.Hour, age: "soon", want: -time.Hour},
	}
	for name, c := range cases {
		header := http.Header{"Date": {now.Add(c.date).Format(http.TimeFormat)}, "Age": {c.age}}
		offset, known := Reply{Header: header, At: now}.ClockOffset()
		assert.True(t, known, name)
		assert.Equal(t, c.want, offset, name)
	}
}
