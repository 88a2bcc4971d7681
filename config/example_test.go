package config_test

import (
	"fmt"
	"log"
	"time"

	"planday-connect/config"
	"planday-connect/internal/profile"
)

// A flag beats the environment, which beats the profile, which beats the default.
func Example() {
	flags := config.Settings{Scopes: []string{"shift:read,employee:read"}, Timeout: time.Minute}
	environment := map[string]string{
		"PLANDAY_SCOPES":    "payroll:read",
		"PLANDAY_CLIENT_ID": "5a4db0c5-0000-4000-8000-000000000001",
	}
	saved := profile.Profile{
		ClientID:    "5a4db0c5-0000-4000-8000-000000000002",
		RedirectURI: "http://localhost:3000/callback",
	}

	settings, err := flags.WithEnv(func(name string) string { return environment[name] })
	if err != nil {
		log.Fatal(err)
	}
	settings, err = settings.WithProfile(saved).WithApp()
	if err != nil {
		log.Fatal(err)
	}

	fmt.Println("From the flag:", settings.Scopes)
	fmt.Println("From the environment:", settings.ClientID)
	fmt.Println("From the profile:", settings.RedirectURI)
	fmt.Println("By default:", settings.Issuer)
	// Output:
	// From the flag: [openid offline_access shift:read employee:read]
	// From the environment: 5a4db0c5-0000-4000-8000-000000000001
	// From the profile: http://localhost:3000/callback
	// By default: https://id.planday.com
}
