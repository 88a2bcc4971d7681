package ui_test

import (
	"bytes"
	"fmt"
	"image/png"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/htmlpage"
	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
	"planday-connect/internal/testkit/wizard"
)

const (
	homeIP   = "192.168.100.200"
	officeIP = "10.0.0.7"
)

func setupOnline(scopes ...string) wizard.Setup {
	s := setup(scopes...)
	s.LocalIPs = []string{homeIP}
	return s
}

func scan(t require.TestingT, d *wizard.Driver) string {
	content, err := testkit.ScanCells(d.Screen(), true)
	require.NoError(t, err, d.Screen())
	return content
}

// codeCell is a half block or a sextant, which only a QR code has.
var codeCell = regexp.MustCompile(`[▀\x{1FB00}-\x{1FB3B}]`)

func showsCode(d *wizard.Driver) bool {
	return codeCell.MatchString(d.Screen())
}

func showsWholeURL(d *wizard.Driver) bool {
	return d.URL() != "" && strings.Contains(wizard.JoinedText(d.Screen()), d.URL())
}

func open(t *testing.T, d *wizard.Driver, address string) (string, error) {
	return sandbox.Visitor{Transport: d.Network}.Open(t.Context(), address)
}

func TestTheURLAndThePhonePagesCodeShareOneSmallScreen(t *testing.T) {
	t.Parallel()
	longScopes := []string{
		"employeegroup:read", "employeegroup:create", "employeegroup:update", "employee:deactivate",
		"punchclockshift:read", "punchclockshift:create", "bankaccount:read", "bankaccount:update", "birthdate:read",
	}
	for count := range longScopes {
		onAuthorize(t, setupOnline(longScopes[:count+1]...), func(t *testing.T, d *wizard.Driver) {
			d.Press("m")
			link := scan(t, d)
			assert.Regexp(t, `^http://`+homeIP+`:\d{5}/[\w-]{22}$`, link)
			assert.Contains(t, d.Screen(), strings.TrimPrefix(link, "http://"), "it is on one row")

			disturbances := []func(){
				func() { d.Press("c") },
				func() { d.Wait(time.Minute) },
				func() { d.Paste("hello") },
				func() { d.Press("enter") },
			}
			for _, disturb := range disturbances {
				disturb()
				assert.Equal(t, link, scan(t, d))
				assert.True(t, showsWholeURL(d))
				assert.Regexp(t, ` help$`, footer(d))
			}
		})
	}
}

func TestAPhoneFinishesTheSignIn(t *testing.T) {
	t.Parallel()
	s := setupOnline()
	s.Settings.Phone = ":8766"
	onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
		link := scan(t, d)
		assert.Equal(t, []string{homeIP + ":8766"}, d.BeyondLoopback())

		d.Press("i")
		img, err := png.Decode(bytes.NewReader(d.Files[0]))
		require.NoError(t, err)
		inImage, err := testkit.ScanImage(img)
		require.NoError(t, err)
		assert.Equal(t, link, inImage)

		client := http.Client{Transport: d.Network}
		resp, err := client.PostForm(link, url.Values{htmlpage.PasteField: {approve(t, d)}})
		require.NoError(t, err)
		require.NoError(t, resp.Body.Close())
		d.Wait(0)
		assert.Contains(t, d.Screen(), "Connected to Sample Cafe")
		assert.Empty(t, d.BeyondLoopback())
	})
}

func TestThePageIsOnTheNetworkOnlyWhileItIsAskedToBe(t *testing.T) {
	t.Parallel()
	for _, inDemo := range []bool{false, true} {
		s := setupOnline()
		s.Demo = inDemo
		s.LocalIPs = []string{homeIP, officeIP}
		onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
			assert.Empty(t, d.BeyondLoopback())
			for _, ip := range []string{homeIP, officeIP, homeIP} {
				d.Press("m")
				require.Len(t, d.BeyondLoopback(), 1)
				assert.Contains(t, d.BeyondLoopback()[0], ip)
				assert.Contains(t, scan(t, d), d.BeyondLoopback()[0])
			}

			page, err := open(t, d, "http://"+d.BeyondLoopback()[0]+planday.AuthorizePath)
			require.NoError(t, err)
			assert.Equal(t, inDemo, !strings.Contains(page, "404"), "only the demo serves the sandbox")

			d.Press("M")
			assert.Empty(t, d.BeyondLoopback())
			assert.Equal(t, inDemo, showsCode(d))

			d.Press("m", "esc", "enter")
			assert.Empty(t, d.BeyondLoopback(), "a new attempt has not been asked")
		})
	}
}

func TestAnAddressThatCannotBeBoundIsPassed(t *testing.T) {
	t.Parallel()
	s := setupOnline()
	s.LocalIPs = []string{homeIP, officeIP}
	onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
		d.RefuseToBind(homeIP)
		d.Press("m")
		assert.Contains(t, d.Screen(), "cannot be served")
		d.Press("m")
		assert.Contains(t, scan(t, d), officeIP)
	})
}

func TestTheDemoShowsURLAndCodeFromTheStart(t *testing.T) {
	t.Parallel()
	s := setupOnline("employee:read", "shift:read")
	s.Demo = true
	onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
		for _, size := range [][2]int{{80, 24}, {100, 30}, {120, 30}, {120, 40}} {
			d.Resize(size[0], size[1])
			assert.True(t, showsWholeURL(d))
			page, err := open(t, d, scan(t, d))
			require.NoError(t, err)
			assert.Contains(t, page, "//127.0.0.1:49152"+planday.AuthorizePath)
		}
	})
}

func TestTheDemoPrefersItsListenersShortLink(t *testing.T) {
	t.Parallel()
	s := setupOnline()
	s.Demo = true
	s.Settings.Listen = homeIP + ":9000"
	s.Settings.RedirectURI = "http://" + homeIP + ":9000/cb"
	s.Sandbox.App.RedirectURI = s.Settings.RedirectURI
	onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
		assert.Contains(t, scan(t, d), homeIP+":9000/go/")
	})
}

// offersKey asks the help screen, which lists every key that works.
func offersKey(d *wizard.Driver, name string) bool {
	defer d.Resize(d.Width, d.Height)
	d.Press("?")
	defer d.Press("esc")
	d.Resize(200, 100)
	return strings.Contains(d.Screen(), "\n  "+name+"  ")
}

func TestAKeyForACodeLeadsToOne(t *testing.T) {
	t.Parallel()
	for _, keys := range [][]string{{"f", "d"}, {"d", "d"}, {"m", "f", "d"}, {"m", "d", "d"}} {
		for _, height := range []int{14, 17, 22, 23, 24, 35, 40} {
			onAuthorize(t, setupOnline(), func(t *testing.T, d *wizard.Driver) {
				d.Resize(80, height)
				for _, name := range keys {
					where := fmt.Sprintf("%s of %v at height %d", name, keys, height)
					offered := offersKey(d, name)
					before := d.Screen()
					d.Press(name)
					if !offered {
						assert.Equal(t, before, d.Screen(), where)
					} else if name != "m" {
						assert.NotEmpty(t, scan(t, d), where)
					}
				}
			})
		}
	}
}

func TestFullScreenEndsWhenTheCodeNoLongerFits(t *testing.T) {
	t.Parallel()
	onAuthorize(t, setup(), func(t *testing.T, d *wizard.Driver) {
		d.Resize(80, 36)
		d.Press("f")
		require.False(t, showsWholeURL(d))

		d.Resize(80, 14)
		assert.True(t, showsWholeURL(d))
		assert.Contains(t, footer(d), "m phone")
		d.Press("esc")
		assert.Contains(t, d.Screen(), "Which scopes")
	})
}

func TestThePhonePagesCodeIsShownWhateverTheAddress(t *testing.T) {
	t.Parallel()
	for _, scopes := range [][]string{nil, planday.ScopeNames()} {
		onAuthorize(t, setupOnline(scopes...), func(t *testing.T, d *wizard.Driver) {
			d.Press("m")
			for height := 17; height < 30; height++ {
				d.Resize(80, height)
				assert.Contains(t, scan(t, d), homeIP)
			}
		})
	}
}
