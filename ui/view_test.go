package ui_test

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/testkit/wizard"
)

func TestOnlyUpdateReadsTheClock(t *testing.T) {
	t.Parallel()
	onAuthorize(t, setup(), func(t *testing.T, d *wizard.Driver) {
		before := d.Model.View()
		time.Sleep(5 * time.Second)
		assert.Equal(t, before, d.Model.View())

		d.Wait(0)
		assert.Contains(t, d.Screen(), "9:55 left")
	})
}

func TestEachSpinnerTurnsAtItsOwnPace(t *testing.T) {
	t.Parallel()
	onAuthorize(t, setup(), func(t *testing.T, d *wizard.Driver) {
		d.Wait(900 * time.Millisecond)
		assert.Contains(t, d.Screen(), "◓ Waiting")
		d.Wait(100 * time.Millisecond)
		assert.Contains(t, d.Screen(), "◑ Waiting")

		d.Hold(planday.PortalPath)
		d.Visit(approve(t, d))
		assert.Contains(t, d.Screen(), "◓ Ask the Portal API")
		d.Wait(150 * time.Millisecond)
		assert.Contains(t, d.Screen(), "◑ Ask the Portal API")
	})
}

func TestNothingTicksOnAStillScreen(t *testing.T) {
	t.Parallel()
	onAuthorize(t, setup(), func(t *testing.T, d *wizard.Driver) {
		d.Press("esc")
		d.Wait(time.Minute) // For the ticks that were on their way.

		time.Sleep(time.Minute)
		assert.False(t, d.Deliver())
	})
}

func TestPrintingTheURLDrawsNoFrameIntoTheScrollback(t *testing.T) {
	t.Parallel()
	waysBack := map[string]func(d *wizard.Driver, callback string){
		"key":      func(d *wizard.Driver, _ string) { d.Press("q") },
		"paste":    func(d *wizard.Driver, callback string) { d.Paste(callback) },
		"redirect": func(d *wizard.Driver, callback string) { d.Visit(callback) },
	}
	for name, goBack := range waysBack {
		onAuthorize(t, setup(), func(t *testing.T, d *wizard.Driver) {
			callback := approve(t, d)
			d.Press("u")
			d.Wait(2 * time.Second)
			goBack(d, callback)

			require.NotEmpty(t, d.NormalScreen, name)
			assert.Empty(t, strings.Join(d.NormalScreen, ""), name)
			assert.Contains(t, d.Screen(), "planday-connect", name)
			assert.False(t, d.Quit, name)
		})
	}
}

func TestAKeyStraightAfterPrintingStillComesBack(t *testing.T) {
	t.Parallel()
	onAuthorize(t, setup(), func(t *testing.T, d *wizard.Driver) {
		d.ManualDelivery = true
		d.Press("u", "enter")
		d.ManualDelivery = false
		d.Wait(time.Second)

		assert.Empty(t, strings.Join(d.NormalScreen, ""))
		assert.Contains(t, d.Screen(), "Waiting")
	})
}

func footer(d *wizard.Driver) string {
	lines := strings.Split(d.Screen(), "\n")
	return strings.TrimSpace(lines[len(lines)-1])
}

func TestTheFooterIsOneLineAndHelpHasTheRest(t *testing.T) {
	t.Parallel()
	onAuthorize(t, setup(), func(t *testing.T, d *wizard.Driver) {
		d.Visit(approve(t, d))
		for width := 80; width <= 140; width++ {
			d.Resize(width, 24)
			assert.Regexp(t, `^←→ tabs · c copy Token · v reveal · r refresh .*esc back · q quit · \? help$`, footer(d))
		}
		assert.Contains(t, footer(d), "x revoke")

		d.Resize(80, 24)
		assert.NotContains(t, footer(d), "x revoke")
		d.Press("?")
		assert.Regexp(t, `x +Revoke`, d.Screen())
	})
}
