package steps

import (
	"testing"

	"planday-connect/internal/httpclient"

	"github.com/stretchr/testify/assert"
)

func TestStandingLasts(t *testing.T) {
	var none, inFile, inKeyring Standing
	inFile.RefreshToken = "token"
	inKeyring.KeyringAccount = "account"

	assert.False(t, none.Lasts())
	assert.True(t, inFile.Lasts())
	assert.True(t, inKeyring.Lasts())
}

func TestStandingCommand(t *testing.T) {
	var s Standing
	assert.Equal(t, "`planday-connect env`", s.Command("env"))

	s.Name = "cafe"
	assert.Equal(t, "`planday-connect env --profile cafe`", s.Command("env"))
}

func TestShowTurnsToATitle(t *testing.T) {
	result := NewResult(testTheme, Standing{ToProbe: 1}, &httpclient.Trace{})
	result.Show("Checks")
	assert.Equal(t, "Checks", result.current().title())

	result.Show("Probe")
	assert.Same(t, result.api, result.current())
}
