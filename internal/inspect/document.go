package inspect

import (
	"planday-connect/internal/diagnose"
	"planday-connect/internal/ordered"
	"planday-connect/internal/token"
)

// Decoded is a token in JSON output. Its values do not depend on the clock.
type Decoded struct {
	Header    ordered.Object `json:"header"`
	Claims    ordered.Object `json:"claims"`
	Explained []Explained    `json:"explained,omitempty"`
}

// Decode returns a token's header and claims, or nil if it has none. It hides what ShownJWT does.
func Decode(jwt token.JWT, reveal bool, known ...string) *Decoded {
	if jwt.Form == token.Opaque {
		return nil
	}
	shown := ShownJWT(jwt, reveal, known...)
	return &Decoded{Header: shown.Header, Claims: shown.Claims}
}

// Document is a Report as JSON. A token that came alone has its parts at the top level.
type Document struct {
	Kind   Kind           `json:"kind"`
	Status int            `json:"http_status,omitempty"`
	Fields ordered.Object `json:"fields,omitempty"`
	*Decoded
	ID        *Decoded            `json:"id_token,omitempty"`
	Access    *Decoded            `json:"access_token,omitempty"`
	Diagnosis *diagnose.Diagnosis `json:"diagnosis,omitempty"`
	Checks    diagnose.Checks     `json:"checks"`

	Layers       []string       `json:"peeled,omitempty"`
	MainStep     int            `json:"main_step,omitempty"`
	Steps        []StepDocument `json:"steps,omitempty"`
	StepsLeftOut int            `json:"steps_left_out,omitempty"`
}

// StepDocument is a Step as JSON.
type StepDocument struct {
	Number  int      `json:"number"`
	Step    StepKind `json:"step"`
	Line    int      `json:"line,omitempty"`
	Entry   int      `json:"entry,omitempty"`
	Method  string   `json:"method,omitempty"`
	Address string   `json:"url,omitempty"`
	Failed  bool     `json:"failed"`
	Document
}

// Document returns the report for JSON output.
func (r *Report) Document(reveal bool) Document {
	return r.Shown(reveal).document()
}

func (r *Report) document() Document {
	doc := Document{
		Kind:   r.Kind,
		Status: r.Status,
		Fields: r.Fields,
		Checks: append(diagnose.Checks{}, r.Checks...), // An empty list, never null.

		Layers:       r.Layers,
		MainStep:     r.MainStep,
		StepsLeftOut: r.StepsLeftOut,
	}
	for _, step := range r.Steps {
		doc.Steps = append(doc.Steps, StepDocument{
			Number:   step.Number,
			Step:     step.Kind,
			Line:     step.Line,
			Entry:    step.Entry,
			Method:   step.Method,
			Address:  step.Address,
			Failed:   step.Failed(),
			Document: step.Findings.document(),
		})
	}
	if r.Problem != nil {
		doc.Diagnosis = diagnose.Explain(r.Problem)
	}

	for _, t := range r.Tokens {
		decoded := &Decoded{Header: t.Header, Claims: t.Claims, Explained: ExplainClaims(t.JWT)}
		switch t.Field {
		case "id_token":
			doc.ID = decoded
		case "access_token":
			doc.Access = decoded
		default:
			doc.Decoded = decoded
		}
	}
	return doc
}
