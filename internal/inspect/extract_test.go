package inspect_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"planday-connect/internal/inspect"
)

func TestExtractToken(t *testing.T) {
	tests := []struct {
		name  string
		input string
		want  string
	}{
		{name: "alone", input: refreshToken + "\n", want: refreshToken},
		{name: "quoted", input: `"` + refreshToken + `"`, want: refreshToken},
		{name: "labelled", input: "Token: " + refreshToken, want: refreshToken},
		{name: "wrapped", input: refreshToken[:10] + "\n" + refreshToken[10:], want: refreshToken},
		{name: "in a response", input: response, want: refreshToken},
		{
			name:  "in a dotenv file",
			input: "PLANDAY_CLIENT_ID=" + appID + "\nexport PLANDAY_REFRESH_TOKEN='" + refreshToken + "'\n",
			want:  refreshToken,
		},
		{name: "in JSON settings", input: `{"PLANDAY_REFRESH_TOKEN":"` + refreshToken + `"}`, want: refreshToken},
		{name: "with Base64 padding", input: "abc+/==", want: "abc+/=="},
		{name: "prose", input: "two words", want: ""},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			assert.Equal(t, tt.want, inspect.ExtractToken(tt.input, "refresh_token"))
		})
	}
}
