package connection

import (
	"testing"

	"planday-connect/internal/testkit/seeded"
)

func TestMain(m *testing.M) {
	seeded.OverlapWaits(8)
	m.Run()
}
