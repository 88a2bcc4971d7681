package snippet

import (
	"fmt"
	"strings"

	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
)

const employeesPath = "/hr/v1.0/employees"

// UsageLanguages is Languages, with those that have a client first.
var UsageLanguages = []string{"python", "node", "go", "curl", "html"}

// Usage is the shortest way to use one connection from a language.
type Usage struct {
	Lines    string // They hold no secret.
	ReadsEnv bool   // They expect the variables that Env writes.
	FileName string // Where the lines expect File, relative to their own folder. Go's has a folder in it.
	File     string
}

// clientUsage is how one language writes a Usage.
type clientUsage struct {
	fileName string
	imports  string
	setNeeds string // The import that set needs.
	set      string // Takes a name and a quoted value.
	list     string // Takes a path.
	get      string // Takes a path.
}

// Go's lines are the body of a function that has a ctx and returns an error.
const goPortal = `portal, err := planday.FromEnv() // Import YOUR_MODULE/planday.
if err != nil {
	return err
}
`

var clientUsages = map[string]clientUsage{
	"python": {
		fileName: "planday.py",
		imports:  "import planday\n\n",
		setNeeds: "import os\n",
		set:      "os.environ[%q] = %s\n",
		list:     "portal = planday.from_env()\nrows = portal.list(%q)\nprint(len(rows), \"rows\")\n",
		get:      "portal = planday.from_env()\nprint(portal.get(%q))\n",
	},
	"node": {
		fileName: "planday.mjs",
		imports:  "import { fromEnv } from \"./planday.mjs\";\n\n",
		set:      "process.env.%s = %s;\n",
		list: `const portal = fromEnv();
const rows = await portal.list(%q);
console.log(rows.length, "rows");
`,
		get: "const portal = fromEnv();\nconsole.log(await portal.get(%q));\n",
	},
	"go": {
		fileName: "planday/planday.go",
		set:      "os.Setenv(%q, %s)\n",
		list: goPortal + `rows, err := portal.List(ctx, %q)
if err != nil {
	return err
}
fmt.Println(len(rows), "rows")
`,
		get: goPortal + `body, err := portal.Request(ctx, "GET", %q, nil)
if err != nil {
	return err
}
fmt.Println(string(body))
`,
	},
}

// The languages with no client use their whole snippet, which has the connection's settings in it.
var snippetUsages = map[string]Usage{
	"curl": {FileName: "planday.sh", ReadsEnv: true, Lines: "sh planday.sh call  # Prints the portal's details.\n"},
	"html": {FileName: "planday-button.html", Lines: htmlLines},
}

const htmlLines = `<!-- Paste planday-button.html into a page on your redirect URL's host.
     It is a button with which other customers connect this app. -->
`

// UsageOf returns the few lines that use p's connection in one of Languages, and the file that they need.
// They count the rows of a list that p's scopes allow, or else print the portal's details.
func UsageOf(language string, p profile.Profile) (Usage, error) {
	if usage, ok := snippetUsages[language]; ok {
		var err error
		usage.File, err = Code(language, p)
		return usage, err
	}
	file, err := Client(language)
	if err != nil {
		return Usage{}, err
	}
	client := clientUsages[language]
	lines := client.lines(p, quoterFor(language))
	return Usage{Lines: lines, ReadsEnv: true, FileName: client.fileName, File: file}, nil
}

func (c clientUsage) lines(p profile.Profile, quote func(string) string) string {
	var lines strings.Builder
	addresses := AddressVariables(p)
	if len(addresses) > 0 {
		lines.WriteString(c.setNeeds)
	}
	lines.WriteString(c.imports)
	for _, address := range addresses {
		fmt.Fprintf(&lines, c.set, address.Name, quote(address.Value))
	}

	if path, ok := allowedList(p.Granted); ok {
		fmt.Fprintf(&lines, c.list, path)
	} else {
		fmt.Fprintf(&lines, c.get, planday.PortalPath)
	}
	return lines.String()
}

// allowedList returns a list that needs no parameter, and no scope but those granted.
func allowedList(granted []string) (path string, ok bool) {
	for _, operation := range planday.Operations() {
		isExample := operation.Probe != "" || operation.Path == employeesPath
		isList := operation.Envelope == planday.DataList || operation.Envelope == planday.BareList
		needsNothing := len(operation.Required) == 0 && !operation.RequiredUnknown && len(operation.Advised) == 0
		if isExample && isList && needsNothing && len(operation.MissingScopes(granted)) == 0 {
			return operation.Path, true
		}
	}
	return "", false
}
