package cli

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
)

func TestASlipInAnArgumentIsNamed(t *testing.T) {
	const wrongType = `"the value could not be converted"`
	tests := []struct{ call, reply, want string }{ // An empty want is no slip.
		{"POST p -f name=secret -F departments=[1,2]", "", "departments was sent as text.*departments\\[\\]=1"},
		{"POST p -f departments=1,2", wrongType, "not as a list"},
		{"POST p -F departments=1,2", `"departments must be a list"`, "not as a list"},
		{"POST p -F departments=1", `"departments must be a list"`, "not as a list"},
		{"POST p -F departments[]=9", `"departments must be a list of known IDs"`, ""},
		{"POST p -F id=1", `"departments must be a list"`, ""},
		{`POST p -f bank={"number":"secret"}`, "", "not as an object"},
		{"POST p -F rate=1.5", "", "decimals"},
		{"POST p -F active=True", "", "lower case"},
		{"POST p -f active=true", "", "use -F"},
		{"POST p -f id=7", wrongType, "use -F"},
		{"POST p -f number=400", `"that number is taken"`, ""},
		{"POST p -f id:=7", "", "HTTPie"},
		{"POST p -f name='secret'", "", "single quotes"},
		{"POST p -f name=$NAME", "", "variable's name"},
		{"POST p -f name=", "", "sent empty"},
		{"POST p -f note=@secret", "", "reads no file"},
		{"POST p -f note= -f name=secret", `"name is taken"`, ""},
		{"GET p -f ids[]=1", "", "with commas"},
		{"GET p -F active=true", "", ""},
		{"GET hr/v1.0/employees/{employeeId}", "", "placeholder"},
		{"GET hr/v1.0/employees/$id", "", "variable's name"},
		{"GET hr/v1.0/departments//employees", "", "empty"},
		{"GET C:/Git/hr/v1.0/departments", "", "Git Bash"},
		{"GET https://api.example/hr/v1.0/S%C3%B8ren%C3%A5", "", ""},
	}
	for _, test := range tests {
		words := strings.Fields(test.call)
		c := &apiCommand{method: words[0]}
		for i := 2; i < len(words); i += 2 {
			require.NoError(t, fieldFlag{given: &c.fields, isTyped: words[i] == "-F"}.Set(words[i+1]))
		}

		found, ok := c.findSlip(&diagnose.Error{Kind: diagnose.APIRejected, Excerpt: test.reply}, words[0], words[1])
		assert.Equal(t, test.want != "", ok, test.call)
		assert.Regexp(t, test.want, found.cause+"; "+found.remedy, test.call)
		assert.NotContains(t, found.cause+found.remedy, "secret")

		_, ok = c.findSlip(diagnose.New(diagnose.ServerError), words[0], words[1])
		assert.False(t, ok, "no slip causes an outage")
	}
}
