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
	replaces bool   // The likely causes are the row's own, said more exactly.
	next     string // The remedy for the proven or the first likely cause, unless remedyFor has it.
}

func proves(cause string) verdict { return verdict{proven: cause} }

func rulesOut(causes ...string) verdict { return verdict{ruledOut: causes} }

// narrowsTo puts more exact causes in the place of the row's.
func narrowsTo(next string, causes ...string) verdict {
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
			return v.replaces || slices.Contains(v.ruledOut, cause) || slices.Contains(v.likely, cause)
		})
	}

	if len(proven) > 0 {
		row.Causes = proven
		row.Proven = true
		row.Next = cmp.Or(provenNext, remedyFor(proven[0]), row.Next)
		return
	}
	causes := slices.Concat(likely, open, unlikely)
	if len(causes) == 0 && len(row.Causes) > 0 {
		causes = []string{nothingFits}
	}
	if !slices.Equal(causes, row.Causes) {
		row.Next = cmp.Or(likelyNext, remedyFor(causes[0]), row.Next)
	}
	row.Causes = causes
}

// verdictsOn reads all the evidence that a failure carries. That of the code which knows the user's situation is first.
func verdictsOn(e *Error) []verdict {
	verdicts := []verdict{{proven: e.CertainCause}}
	if e.LikelyCause != "" {
		verdicts = append(verdicts, verdict{likely: []string{e.LikelyCause}})
	}
	if e.Code != nil {
		verdicts = append(verdicts, judgeCode(*e.Code)...)
	}
	if e.Call != nil {
		verdicts = append(verdicts, judgeCall(e.Kind, *e.Call))
	}
	for _, fact := range e.Facts {
		verdicts = append(verdicts, judgeFact(fact))
	}
	return append(verdicts, judgeStatus(e), judgeSystemError(e), judgeOrigin(e))
}

// remedyFor returns the next step for a cause that its row's own advice does not fit, or "".
func remedyFor(cause string) string {
	return map[string]string{
		nothingFits:        askSupport,
		requestChanged:     "read the request with --verbose, and try from a network without the proxy",
		noCodeGrant:        "check the app under " + accessPage,
		accessTokenExpired: "get a new access token with the refresh token, and repeat the call",
		otherClientID:      "send the App ID that the token was issued to",
		proxyWantsLogin:    "put them in HTTPS_PROXY, as in http://USER:PASSWORD@HOST:PORT",
		proxyBlocks:        "ask for the host to be allowed through the proxy, or list it in NO_PROXY",
		notHTTPS:           "check the port in --issuer and --api-url, or write http:// for a server on this machine",
		diskFull:           "free some space, or set PLANDAY_CONNECT_HOME to a folder on another disk",
		diskReadOnly:       "make the disk writable, or set PLANDAY_CONNECT_HOME to a folder that is",
		foreignFolder:      "correct the folder's owner and permissions, or set PLANDAY_CONNECT_HOME",
	}[cause]
}
