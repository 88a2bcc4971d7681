package inspect_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"planday-connect/internal/diagnose"
)

func TestTheAdviceTakesALaterSuccessIntoAccount(t *testing.T) {
	const (
		get  = "GET " + apiURL + " -> "
		post = "POST " + tokenURL + " -> "
		wait = "wait for the seconds"
	)
	limited := harEntry{URL: tokenURL, Status: 429}
	granted := harEntry{URL: tokenURL, Status: 200, Reply: response}

	for input, want := range map[string]string{
		lines(get+"429", get+"429", get+"200"):         "a later request worked, on line 3",
		lines(post+"503", post+"200"):                  "a later request worked, on line 2",
		lines(post+"429", response):                    "a later request worked, on line 2",
		har(limited, granted):                          "a later request worked, in entry 2",
		lines(get+"401", post+"200", get+"200"):        "worked on line 3 was its retry; otherwise sign in again",
		lines(get+"200", get+"429"):                    wait,
		lines(get+"429", post+"200"):                   wait,
		lines(get+"429", "GET "+apiURL+"/7 -> 200"):    wait,
		lines(get+"429", "DELETE "+apiURL+" -> 200"):   wait,
		lines(get+"403", post+"429", post+"200"):       "with the scope",
		lines(post+"429", "HTTP/1.1 302 Found", "end"): wait,
	} {
		assert.Contains(t, diagnose.Explain(read(t, input).Problem).Next, want, input)
	}
}
