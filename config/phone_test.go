package config

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"planday-connect/internal/diagnose"
)

func TestPhoneAddresses(t *testing.T) {
	accepted := map[string]string{
		"":                  "",
		":0":                ":0",
		"8766":              ":8766",
		"192.168.1.20":      "192.168.1.20:0",
		"192.168.1.20:8766": "192.168.1.20:8766",
		"0.0.0.0":           "0.0.0.0:0",
		"laptop.local":      "laptop.local:0",
		"laptop:8766":       "laptop:8766",
		"::1":               "[::1]:0",
		"[::1]":             "[::1]:0",
		"[::1]:8766":        "[::1]:8766",
	}
	for raw, want := range accepted {
		got, err := parsePhoneAddress(raw)
		assert.NoError(t, err, raw)
		assert.Equal(t, want, got, raw)
	}

	refused := []string{
		"http://laptop", "laptop/", "laptop:", "laptop:http", "laptop:65536", "65536", "-1", "192.168.1",
		"192.168.1.256", "192.168.1.20/24", "two words", "me@laptop", "fe80::1%eth0", "224.0.0.1", "\x1b[2J",
	}
	for _, raw := range refused {
		_, err := parsePhoneAddress(raw)
		assert.True(t, diagnose.Is(err, diagnose.Usage), "%q", raw)
	}
}

func TestThePhonePageNeedsPKCE(t *testing.T) {
	settings := Settings{Phone: ":0", Minimal: true, Timeout: time.Minute}
	_, err := settings.WithEnv(func(string) string { return "" })
	assert.True(t, diagnose.Is(err, diagnose.PhoneNeedsPKCE))
}
