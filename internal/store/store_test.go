package store

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
)

// fixture returns a copy of a store as the first release wrote it.
func fixture(t *testing.T) *Store {
	s := &Store{Dir: t.TempDir()}
	require.NoError(t, os.CopyFS(s.Dir, os.DirFS("testdata/format-1")))
	return s
}

func hold(t *testing.T, s *Store, name string) *Lock {
	lock, err := s.Lock(t.Context(), name)
	require.NoError(t, err)
	t.Cleanup(lock.Unlock)
	return lock
}

// The fixture and these values must never change: every later release has to pass this test.
func TestFormat1OpensWhole(t *testing.T) {
	s := fixture(t)
	p, err := s.Load(t.Context(), "in-file")
	require.NoError(t, err)
	assert.JSONEq(t, `{"keys":[]}`, string(p.Keys))
	const id = "https://id.example.com"
	assert.Equal(t, profile.Profile{
		Format:      1,
		Issuer:      id,
		APIURL:      "https://api.example.com",
		ClientID:    "5a4db0c5-0000-4000-8000-000000000001",
		RedirectURI: "http://localhost:8765/callback",
		Requested:   []string{"openid", "offline_access", "shift:read"},
		Granted:     []string{"openid", "offline_access"},
		Portal: &planday.Portal{
			ID:          100002348117421473,
			Name:        "sample-cafe",
			CompanyName: "Sample Café",
			Country:     "DK",
			TimeZone:    "Europe/Copenhagen",
		},
		ConnectedAt: time.Date(2026, 3, 2, 9, 0, 0, 0, time.UTC),
		ExpiresAt:   time.Date(2026, 3, 2, 10, 0, 0, 0, time.UTC),
		Endpoints: profile.Endpoints{
			Issuer:    id,
			Authorize: id + "/a",
			Token:     id + "/t",
			Revoke:    id + "/r",
			Keys:      id + "/k",
		},
		Keys:         p.Keys,
		AccessToken:  "sample-access-token",
		IDToken:      "sample-id-token",
		OldIDToken:   true,
		RefreshToken: "sample-refresh-token",
		Rejected:     true,
	}, p)

	selected, err := s.Selected()
	require.NoError(t, err)
	p, err = s.Load(t.Context(), selected)
	require.NoError(t, err)
	assert.Equal(t, "in-keyring-ABCDEFGHIJ", p.KeyringAccount)
	assert.Equal(t, "planday-connect", service)
}

func TestTheOptionalFieldsOfFormat1OpenAndAreKept(t *testing.T) {
	s := fixture(t)
	want, err := s.Load(t.Context(), "in-file")
	require.NoError(t, err)
	require.Zero(t, want.RejectedAt)
	require.False(t, want.Imported)

	doc, err := os.ReadFile(s.Path("in-file"))
	require.NoError(t, err)
	withFields := strings.Replace(string(doc), "{", `{"rejected_at": "2026-03-02T11:00:00Z", "imported": true,`, 1)
	require.NoError(t, os.WriteFile(s.Path("in-file"), []byte(withFields), 0o600))
	want.RejectedAt = time.Date(2026, 3, 2, 11, 0, 0, 0, time.UTC)
	want.Imported = true

	lock := hold(t, s, "in-file")
	p, err := lock.Load()
	require.NoError(t, err)
	assert.Equal(t, want, p)

	require.NoError(t, lock.Write(p))
	written, err := os.ReadFile(s.Path("in-file"))
	require.NoError(t, err)
	assert.Regexp(t, `(?s)"format": 1,.*"rejected_at": "2026-03-02T11:00:00Z",\s*"imported": true`, string(written))
}

func TestWriteIsPrivateAndLeavesAKeyringTokenOut(t *testing.T) {
	s := fixture(t)
	lock := hold(t, s, "in-keyring")
	p, err := lock.Load()
	require.NoError(t, err)
	p.RefreshToken = "must-stay-out"
	require.NoError(t, lock.Write(p))

	written, _ := os.ReadFile(s.Path("in-keyring"))
	original, _ := os.ReadFile("testdata/format-1/profiles/in-keyring.json")
	fingerprint := regexp.MustCompile(`,\s*"token_fingerprint": "[^"]*"`)
	assert.Equal(t, string(original), fingerprint.ReplaceAllString(string(written), ""))
	assert.NotContains(t, string(written), "must-stay-out")
	if runtime.GOOS != "windows" {
		for path, want := range map[string]os.FileMode{s.Path("in-keyring"): 0o600, s.profilesDir(): 0o700} {
			info, err := os.Stat(path)
			require.NoError(t, err)
			assert.Equal(t, want, info.Mode().Perm())
		}
	}
}

func TestANewerFormatIsRefusedByNameAndLeftAlone(t *testing.T) {
	s := fixture(t)
	require.NoError(t, os.WriteFile(s.Path("next"), []byte(`{"format":2,"issuer":{"any":"shape"}}`), 0o600))
	_, err := s.Load(t.Context(), "next")
	assert.Equal(t, diagnose.NewerFormat, diagnose.Explain(err).Kind)
	require.ErrorContains(t, err, "next.json has format 2")
	assert.FileExists(t, s.Path("next"))
}

func TestAFileSavedByNotepadStillOpens(t *testing.T) {
	s := fixture(t)
	doc, _ := os.ReadFile(s.Path("in-file"))
	resaved := "\ufeff" + strings.ReplaceAll(string(doc), "\n", "\r\n")
	require.NoError(t, os.WriteFile(s.Path("in-file"), []byte(resaved), 0o600))
	p, err := s.Load(t.Context(), "in-file")
	require.NoError(t, err)
	assert.Equal(t, "Sample Café", p.Portal.CompanyName)
}

func TestOnlyAProfileCountsAsOne(t *testing.T) {
	s := fixture(t)
	for _, stray := range []string{".DS_Store", "old.json.damaged-1", "cut.json" + pendingSuffix} {
		require.NoError(t, os.WriteFile(filepath.Join(s.profilesDir(), stray), []byte("{"), 0o600))
	}
	assert.True(t, s.HasProfiles())

	require.NoError(t, os.Remove(s.Path("in-file")))
	require.NoError(t, os.Remove(s.Path("in-keyring")))
	assert.False(t, s.HasProfiles())
	assert.False(t, (&Store{Dir: t.TempDir()}).HasProfiles())
}

func TestALockIsPerProfile(t *testing.T) {
	s := fixture(t)
	hold(t, s, "a")
	hold(t, s, "b")
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	_, err := s.Lock(ctx, "a")
	assert.Equal(t, diagnose.Busy, diagnose.Explain(err).Kind)
}
