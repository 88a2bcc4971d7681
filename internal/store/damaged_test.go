package store

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/profile"
)

// edit changes a file as someone with an editor would, and returns its new content.
func edit(t *testing.T, path, old, replacement string) string {
	doc := readString(t, path)
	require.Contains(t, doc, old)
	doc = strings.Replace(doc, old, replacement, 1)
	require.NoError(t, os.WriteFile(path, []byte(doc), 0o600))
	return doc
}

func setAsideFrom(t *testing.T, path string) []string {
	paths, err := filepath.Glob(path + damagedInfix + "*")
	require.NoError(t, err)
	var contents []string
	for _, aside := range paths {
		contents = append(contents, readString(t, aside))
	}
	return contents
}

func TestADamagedProfileStaysAndItsMistakeIsNamed(t *testing.T) {
	whole := readString(t, fixture(t).Path(name))
	const secret = "sample-refresh-token"
	tests := []struct{ old, replacement, want string }{
		{whole, "", "it is empty"},
		{whole, "\x00\x00\x00", "it is empty"},
		{whole, "{}", "it has no format field"},
		{whole, "[]", "it is not a JSON object"},
		{"true\n}", "true,\n}", "line 39: there is a comma after the last value"},
		{"true\n}", "true", "line 39: it ends before the closing brace"},
		{"true\n}", "true\n}\n}", "line 41: there is more text after the closing brace"},
		{`"` + secret + `"`, secret, "line 38, column 20: a comma, quote or bracket is missing or wrong"},
		{"true\n}", `"` + secret + `"}`, "line 39: rejected has the wrong kind of value"},
		{"2026-03-02T10:00:00Z", secret, "line 35: that is not a time"},
		{`"2026-03-02T10:00:00Z"`, "1772445600", "expires_at is not a time in quotes"},
		{`"api_url"`, `"api"`, "api_url is missing"},
		{secret, secret + "\xe9", "it is not in UTF-8"},
	}
	for _, test := range tests {
		t.Run(test.want, func(t *testing.T) {
			s := fixture(t)
			doc := edit(t, s.Path(name), test.old, test.replacement)
			for range 2 {
				_, err := s.Load(t.Context(), name)
				require.ErrorContains(t, err, test.want)
				assert.Equal(t, diagnose.Damaged, diagnose.From(err).Kind)
				assert.NotContains(t, err.Error(), "sample")
			}
			assert.Equal(t, doc, readString(t, s.Path(name)))
			assert.Empty(t, s.DamagedFiles(""))
		})
	}
}

func TestAProfileSavedAsANSIOpens(t *testing.T) {
	s := fixture(t)
	edit(t, s.Path(name), "é", "\xe9")
	p, err := s.Load(t.Context(), name)
	require.NoError(t, err)
	assert.Equal(t, "Sample Café", p.Portal.CompanyName)
}

func TestReplacingOrRemovingADamagedProfileKeepsEveryByte(t *testing.T) {
	writes := map[string]func(*Lock, profile.Profile) error{
		"replace": func(lock *Lock, p profile.Profile) error {
			_, err := lock.Create(p, profile.StoreFile)
			return err
		},
		"remove": func(lock *Lock, _ profile.Profile) error {
			_, err := lock.Remove()
			return err
		},
	}
	for what, write := range writes {
		t.Run(what, func(t *testing.T) {
			s := fixture(t)
			p, err := s.Load(t.Context(), name)
			require.NoError(t, err)
			doc := edit(t, s.Path(name), "true\n}", "\xe9,\r\n}")

			require.NoError(t, write(hold(t, s, name), p))
			assert.Equal(t, []string{doc}, setAsideFrom(t, s.Path(name)))
			assert.Len(t, s.DamagedFiles(""), 1)
			assert.Empty(t, s.DamagedFiles("in"), "that is another profile")
			_, err = s.readRecord(name)
			assert.NoError(t, err)
		})
	}
}

func TestReplacingADamagedLinkLeavesTheFileBehindItAlone(t *testing.T) {
	s := fixture(t)
	p, err := s.Load(t.Context(), name)
	require.NoError(t, err)
	target := linkProfile(t, s)
	doc := edit(t, target, "{", "not a profile")

	_, err = hold(t, s, name).Create(p, profile.StoreFile)
	require.NoError(t, err)
	assert.Equal(t, doc, readString(t, target))
}

func TestADamagedSelectionIsReportedUntilAnotherIsSaved(t *testing.T) {
	s := fixture(t)
	doc := edit(t, s.selectionPath(), `"in-keyring"`, `"in-keyring",`)
	requireDamaged := func() {
		_, err := s.Selected()
		require.ErrorContains(t, err, "there is a comma after the last value")
		require.Equal(t, diagnose.DamagedSelection, diagnose.From(err).Kind)
	}
	requireDamaged()
	_, err := s.Deselect(t.Context(), "in-keyring")
	require.NoError(t, err)
	requireDamaged()

	s.Disk = limitedDisk{readOnly: s.selectionPath() + pendingSuffix}
	require.Error(t, s.Select(t.Context(), name))
	requireDamaged()

	s.Disk = nil
	require.NoError(t, s.Select(t.Context(), name))
	selected, err := s.Selected()
	require.NoError(t, err)
	assert.Equal(t, name, selected)
	assert.Contains(t, setAsideFrom(t, s.selectionPath()), doc)
}
