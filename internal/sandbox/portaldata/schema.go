package portaldata

import (
	"bytes"
	"cmp"
	"embed"
	"encoding/json"
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strings"
	"sync"
)

//go:embed routes.json kinds.json samples
var files embed.FS

var capital = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[A-Z]`) })

// schema is what the data files say.
type schema struct {
	routes      map[string]route // By an operation's method and path.
	collections map[string]*collection
	kinds       map[string]kind // By a field's name.
}

// route says what an operation does to which collection. Where, Set and Show are templates: see fill.
type route struct {
	Action string   `json:"action"` // A key of actions.
	In     string   `json:"in"`
	Params []string `json:"params"` // Query parameters that are inputs, as the body's fields are, and no filters.
	Where  record   `json:"where"`  // The values that pick the records. A new record gets them.
	Set    record   `json:"set"`    // What a write stores besides the body's fields.
	Show   record   `json:"show"`   // What is answered for each record, if not the record itself.

	Missing string `json:"missing"` // What a 404 says if Where picks no record.
	Remark  string `json:"remark"`  // What the log says of a write whose side effects are not modelled.
}

// readsMany reports whether the answer is made from a list of records, which filters may shorten.
func (r route) readsMany() bool {
	return slices.Contains([]string{"list", "costs", "payroll"}, r.Action)
}

// collection is one kind of record. Blank, Rows and Daily are templates.
type collection struct {
	name string

	Key string `json:"key"` // The field that identifies a record, if not id.
	Day string `json:"day"` // The field that dates a record, if every day has samples.
	Bin string `json:"bin"` // The collection that deleted records move to.

	Filters  map[string]string   `json:"filters"`  // "FIELDS OPERATOR" for a parameter that is not a field's name.
	Kinds    map[string]kind     `json:"kinds"`    // Exceptions to kinds.json.
	Choices  map[string][]string `json:"choices"`  // The values that a field can have, if they are few.
	ReadOnly []string            `json:"readOnly"` // What the portal sets, even if a client sends it back.
	Inputs   map[string]string   `json:"inputs"`   // The field that an input goes to, where their names differ.
	Optional []string            `json:"optional"` // The fields that a reply leaves out while they are null.
	MaxDays  int                 `json:"maxDays"`  // The longest period that Planday is reported to list.

	Blank record   `json:"blank"` // Every field, with its default.
	Rows  []record `json:"rows"`
	Daily []record `json:"daily"` // The samples of each day.
}

// loadSchema parses the files on first use, so that a command that serves no API call starts no slower.
var loadSchema = sync.OnceValue(func() *schema {
	s := &schema{
		routes:      readFile[route]("routes.json"),
		collections: map[string]*collection{},
		kinds:       map[string]kind{},
	}
	for k, names := range readFile[[]string]("kinds.json") {
		for _, name := range names {
			s.kinds[name] = kind(k)
		}
	}

	paths, _ := fs.Glob(files, "samples/*.json") // The pattern is well formed.
	for _, path := range paths {
		for name, c := range readFile[*collection](path) {
			c.name = name
			c.Key = cmp.Or(c.Key, "id")
			c.addDefaults(c.Rows)
			c.addDefaults(c.Daily)
			s.collections[name] = c
		}
	}
	return s
})

// label is the collection's name in a message: "employee groups" for employeeGroups.
func (c *collection) label() string {
	return strings.ToLower(capital().ReplaceAllString(c.name, " $0"))
}

func (c *collection) addDefaults(rows []record) {
	for i, row := range rows {
		rows[i] = c.Blank.with(row...)
	}
}

// readFile panics on a bad file, because the files are part of the program and its tests read them.
func readFile[T any](path string) map[string]T {
	data, _ := files.ReadFile(path) // The decoder fails on a missing file.
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()

	var entries map[string]T
	if err := decoder.Decode(&entries); err != nil {
		panic(fmt.Errorf("%s: %w", path, err))
	}
	return entries
}
