package golden

import (
	"testing"

	"planday-connect/internal/testkit/seeded"
)

func TestMain(m *testing.M) {
	seeded.CollectLess()
	m.Run()
}
