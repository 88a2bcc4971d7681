package portaldata

import (
	"cmp"
	"net/http"
	"strings"
)

// problem is the body of a refusal, after RFC 9457.
type problem struct {
	Title  string              `json:"title"`
	Status int                 `json:"status"`
	Detail string              `json:"detail"`
	Errors map[string][]string `json:"errors,omitempty"`
}

func refuse(status int, detail string) *problem {
	return &problem{Title: http.StatusText(status), Status: status, Detail: detail}
}

// invalid refuses a field or a parameter, with the status that Planday publishes for validation.
func invalid(name, complaint string) *problem {
	return (*problem)(nil).and(name, complaint)
}

// and adds a complaint to a problem, which may be nil.
func (p *problem) and(name, complaint string) *problem {
	if p == nil {
		p = refuse(http.StatusConflict, "")
		p.Errors = map[string][]string{}
	}
	sentence := name + " " + complaint + "."
	p.Detail = strings.TrimSpace(p.Detail + " " + sentence)
	p.Errors[name] = append(p.Errors[name], sentence)
	return p
}

func unknownID(in *collection) *problem {
	return refuse(http.StatusNotFound, "None of the portal's "+in.label()+" has this ID.")
}

// noMatch refuses a call whose IDs all exist, but whose route finds no record by them.
func (c *call) noMatch() *problem {
	fallback := "None of the portal's " + c.collection.label() + " matches this call."
	return refuse(http.StatusNotFound, cmp.Or(c.route.Missing, fallback))
}
