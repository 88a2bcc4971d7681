package config

import (
	"slices"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/profile"
	"planday-connect/internal/text"
)

// normalize parses the settings that can be written in several ways, and keeps one spelling of each.
func (s *Settings) normalize() error {
	var err error
	s.Scopes, err = ParseScopes(s.Scopes...)
	if err != nil {
		return err
	}
	s.Issuer, err = parseBaseURL("--issuer", s.Issuer)
	if err != nil {
		return err
	}
	s.APIURL, err = parseBaseURL("--api-url", s.APIURL)
	if err != nil {
		return err
	}
	s.Listen, err = parseListenAddress(s.Listen)
	if err != nil {
		return err
	}
	s.Prompt, err = parsePrompt(s.Prompt)
	if err != nil {
		return err
	}
	s.Phone, err = parsePhoneAddress(s.Phone)
	return err
}

// validate checks the settings that are taken as they are written.
func (s Settings) validate() error {
	storeModes := []profile.StoreMode{profile.StoreAuto, profile.StoreKeyring, profile.StoreFile}
	if !slices.Contains(storeModes, s.Store) {
		return diagnose.Usagef("%s is not a valid value for --store", text.Quote(string(s.Store))).
			WithHint("set --store to auto, keyring or file")
	}

	qrModes := []string{"auto", "blocks", "dense", "off"}
	if !slices.Contains(qrModes, s.QR) {
		return diagnose.Usagef("%s is not a valid value for --qr", text.Quote(s.QR)).
			WithHint("set --qr to auto, blocks, dense or off")
	}

	if s.Phone != "" && s.Minimal {
		return diagnose.New(diagnose.PhoneNeedsPKCE)
	}
	if s.Timeout <= 0 {
		return diagnose.Usagef("--timeout must be more than zero").WithHint("give a time such as 90s or 10m")
	}
	if s.Profile != "" {
		return profile.CheckName(s.Profile)
	}
	return nil
}
