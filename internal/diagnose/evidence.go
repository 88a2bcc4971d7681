package diagnose

import (
	"cmp"
	"slices"
)

// verdict is what one piece of evidence says about the causes of a failure.
type verdict struct {
	proven   string
	likely   []string
	unlikely []string
	ruledOut []string
	replaces bool   // None of the row's own causes is listed.
	next     string // The remedy for the proven or the first likely cause, if the row's own does not fit.
}

func proves(cause string) verdict { return verdict{proven: cause} }

func rulesOut(causes ...string) verdict { return verdict{ruledOut: causes} }

// suspectsOnly lists these causes in place of the row's, and proves none of them.
func suspectsOnly(next string, causes ...string) verdict {
	return verdict{likely: causes, replaces: true, next: next}
}

const (
	nothingFits = "none of the usual causes fits, so this server behaves differently or a proxy changed the request"
	askSupport  = "try again; if it persists, send Planday's support the file written by --report"
)

// weigh is the one rule by which evidence changes a row. A proven cause accounts for the failure, so no open one is
// listed beside it. Otherwise the likely causes go first, those that are ruled out are dropped, and the rest keep the
// table's order. The next step is the remedy for the cause that the evidence put first.
func weigh(row *Diagnosis, verdicts []verdict) {
	var proven, likely, unlikely []string
	var provenNext, likelyNext string
	if slices.ContainsFunc(verdicts, func(v verdict) bool { return v.replaces }) {
		row.Causes = nil
	}
	open := slices.Clone(row.Causes)
	for _, v := range verdicts {
		if v.proven != "" {
			proven = append(proven, v.proven)
			provenNext = cmp.Or(provenNext, v.next)
		} else {
			likelyNext = cmp.Or(likelyNext, v.next)
		}
		likely = append(likely, v.likely...)
		unlikely = append(unlikely, v.unlikely...)
		open = slices.DeleteFunc(open, func(cause string) bool {
			return slices.Contains(v.ruledOut, cause) || slices.Contains(v.likely, cause)
		})
	}

	if len(proven) > 0 {
		row.Causes = proven
		row.Proven = true
		row.Next = cmp.Or(provenNext, row.Next)
		return
	}
	causes := slices.Concat(likely, open, unlikely)
	if len(causes) == 0 && len(row.Causes) > 0 {
		causes = []string{nothingFits}
	}
	if !slices.Equal(causes, row.Causes) {
		row.Next = cmp.Or(likelyNext, remedyForRemaining(causes[0]), row.Next)
	}
	row.Causes = causes
}

// verdictsOn reads all the evidence that a failure carries. That of the code which knows the user's situation is first.
func verdictsOn(e *Error) []verdict {
	verdicts := []verdict{{proven: e.CertainCause}}
	if e.LikelyCause != "" {
		verdicts = append(verdicts, verdict{likely: []string{e.LikelyCause}})
	}
	if e.OnlySuspect != "" {
		verdicts = append(verdicts, suspectsOnly("", e.OnlySuspect))
	}
	if e.Code != nil {
		verdicts = append(verdicts, judgeCode(*e.Code)...)
	}
	if e.Call != nil {
		verdicts = append(verdicts, judgeCall(e.Kind, *e.Call))
	}
	for _, fact := range e.Facts {
		verdicts = append(verdicts, judgeFact(fact, e.Profile))
	}
	return append(verdicts, judgeStatus(e), judgeSystemError(e), judgeOrigin(e))
}

// remedyForRemaining is for a cause that no verdict names: it comes first when those before it are ruled out.
// It returns "" if the row's own advice fits.
func remedyForRemaining(cause string) string {
	return map[string]string{
		nothingFits:    askSupport,
		requestChanged: "read the request with --verbose, and try from a network without the proxy",
		noCodeGrant:    "check the app under " + accessPage,
	}[cause]
}
