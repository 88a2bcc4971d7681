package snippet

import (
	"strings"
	"text/template"

	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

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
		scope, _ := planday.FindScope(name)
		values.Scopes = append(values.Scopes, scope)
	}

	var guide strings.Builder
	err = page.Execute(&guide, values)
	return guide.String(), err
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
