package view

import (
	"fmt"
	"time"

	"planday-connect/internal/apiclient"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/text"
)

// APINotice puts a notice from the API client into words.
func APINotice(notice apiclient.Notice) string {
	retry := fmt.Sprintf(" (retry %d of %d)", notice.Retry, apiclient.MaxOutageRetries)
	switch notice.Kind {
	case apiclient.RateLimited:
		return "rate limited (429): " + describeWait(notice)
	case apiclient.Outage:
		return "the API answered " + httpclient.StatusLine(notice.Status) + ": " + describeWait(notice) + retry
	case apiclient.ConnectionBroken:
		return "the connection broke: " + describeWait(notice) + retry
	case apiclient.LimitLowered:
		return fmt.Sprintf("a limit of %d did not work, so pages of %d rows are requested instead",
			notice.ExpectedRows, notice.ActualRows)
	case apiclient.FewerRows:
		return fmt.Sprintf("the API counts %s but sent %d, though every offset was read",
			text.Count(notice.ExpectedRows, "row"), notice.ActualRows)
	default:
		return describeWait(notice) + " to stay within the rate limit"
	}
}

func describeWait(notice apiclient.Notice) string {
	length := text.Duration(notice.Wait)
	if notice.Wait < time.Second {
		length = fmt.Sprintf("%g s", notice.Wait.Round(time.Millisecond).Seconds())
	}
	if notice.AskedBy == "" {
		return "waiting " + length
	}
	return "waiting " + length + ", as " + notice.AskedBy + " asks"
}
