package snippet

import (
	"strings"
	"text/template"

	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

// identityWording replaces the catalogue's descriptions, which are written for programmers.
var identityWording = map[string]string{
	"openid":         "Know which user approved the connection.",
	"offline_access": "Stay connected without anyone signing in again.",
	"email":          "Probably, see the email address of the user who approves.",
	"plandayid":      "Probably, see Planday's own IDs for the portal and the user who approves.",
}

const unknownScopeWording = "A permission that we have no description of. Ask us what it is for."

type guideValues struct {
	AppID      string
	AccessPage string
	Scopes     []planday.Scope
}

// Guide returns the Markdown page that a partner sends to a customer's administrator.
func Guide(appID string, scopes []string) (string, error) {
	functions := template.FuncMap{"code": codeSpan}
	page, err := template.New("guide.md").Funcs(functions).ParseFS(templates, "templates/guide.md")
	if err != nil {
		return "", err
	}

	values := guideValues{AppID: appID, AccessPage: planday.AccessPage}
	for _, name := range planday.WithRequired(scopes) {
		values.Scopes = append(values.Scopes, describeScope(name))
	}

	var guide strings.Builder
	err = page.Execute(&guide, values)
	return guide.String(), err
}

func describeScope(name string) planday.Scope {
	scope, isKnown := planday.FindScope(name)
	if !isKnown {
		scope.Description = unknownScopeWording
	}
	if wording, ok := identityWording[name]; ok {
		scope.Description = wording
	}
	return scope
}

// codeSpan returns s as Markdown code, which only a run of backticks as long as its fence can end.
func codeSpan(s string) string {
	s = text.Safe(s)
	fence := "`"
	for strings.Contains(s, fence) {
		fence += "`"
	}
	if strings.Contains(s, "`") {
		s = " " + s + " " // Markdown drops these, and they keep a backtick off the fence.
	}
	return fence + s + fence
}
