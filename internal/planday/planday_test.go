package planday

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestIsAppID(t *testing.T) {
	tests := []struct {
		name string
		id   string
		want bool
	}{
		{"lower case", "5a4db0c5-0000-4000-8000-00000000000f", true},
		{"upper case", "5A4DB0C5-0000-4000-8000-00000000000F", true},
		{"empty", "", false},
		{"too short", "5a4db0c5-0000-4000-8000-0000000000", false},
		{"no dashes", "5a4db0c500004000800000000000000f", false},
		{"misplaced dash", "5a4db0-c50000-4000-8000-00000000000f", false},
		{"not hex", "5a4db0c5-0000-4000-8000-00000000000g", false},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			assert.Equal(t, test.want, IsAppID(test.id))
		})
	}
}
