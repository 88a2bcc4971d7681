package diagnose

import (
	"io/fs"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestEvidenceDecidesTheCauses(t *testing.T) {
	failed := func(ids ...string) error {
		var checks Checks
		for _, id := range ids {
			checks.Addf(id, Fail, "it is wrong")
		}
		return checks.Err()
	}
	disk := func(errno syscall.Errno) *Error { return New(Storage).WithErr(&fs.PathError{Err: errno}) }
	code := func(facts CodeFacts) error {
		facts.Lifetime = 5 * time.Minute
		return &Error{Kind: CodeRefused, Facts: []Fact{OwnRequest}, Code: &facts}
	}
	tests := []struct {
		name   string
		err    error
		causes []string // The start of each, in order.
		next   string
	}{
		{"no evidence", New(Proxy), []string{proxyDown, proxyWantsLogin, proxyBlocks}, "correct HTTPS_PROXY"},
		{"a status", &Error{Kind: Proxy, Status: 407}, []string{proxyWantsLogin}, "USER:PASSWORD"},
		{"a moved address", &Error{Kind: Redirected, Status: 301}, []string{addressMoved}, "--issuer"},
		{
			"a proof over a guess", &Error{Kind: Proxy, Status: 403, LikelyCause: "a guess"},
			[]string{proxyBlocks}, "allowed",
		},
		{"a guess", New(Timeout).WithLikelyCause("a guess"), []string{"a guess", "the network", useProxy}, "try again"},
		{"a local server", New(Timeout).With(LocalHost), []string{"the network or the server is slow"}, "try again"},
		{"Planday's own name", New(DNS).With(PlandaysHost), []string{offline, useProxy}, "check your network"},
		{
			"a refused connection", New(Unreachable).WithErr(syscall.ECONNREFUSED),
			[]string{serverDown, wrongAddress, useProxy}, "check your network",
		},
		{"a low port", New(CannotListen).WithErr(syscall.EACCES), []string{lowPort}, "--listen"},
		{
			"another's address", New(CannotServePhone).WithErr(syscall.EADDRNOTAVAIL),
			[]string{foreignAddress}, "--phone",
		},
		{"a full disk", disk(syscall.ENOSPC), []string{diskFull}, "free some space, or"},
		{"another's folder", New(NotSaved).WithErr(disk(syscall.EACCES)), []string{foreignFolder}, "owner"},
		{
			"a postponed refresh", New(NotRefreshed).WithErr(New(Broken)),
			[]string{"the network dropped"}, "next command",
		},
		{
			"a write's large reply", New(WriteUnknown).WithErr(New(TooLarge).With(ReplyIsData)),
			[]string{"the call asks for more"}, "check with a GET",
		},
		{"another issuer", failed("signature", "issuer"), []string{"the token does not name"}, "--issuer"},
		{"another sign-in", failed("nonce"), []string{"the id_token answers another"}, "do not use"},
		{
			"a saved token", &Error{Kind: RefreshRefused, Profile: "acme"},
			[]string{tokenRevoked, adminInactive, tokenRotated}, "login --profile acme",
		},
		{
			"a fresh code", code(CodeFacts{MaxAge: time.Second}),
			[]string{codeUsed, otherAppsCode, adminInactive}, getNewCode,
		},
		{
			"an old code", code(CodeFacts{MaxAge: time.Hour, PKCE: true}),
			[]string{codeExpired, codeUsed, wrongVerifier, otherAppsCode, adminInactive}, getNewCode,
		},
		{
			"the one cause left", OAuth(Exchange, "unauthorized_client", "").With(OwnRequest),
			[]string{noCodeGrant}, "check the app",
		},
		{
			"no cause left", OAuth(Refresh, "unsupported_grant_type", "").With(OwnRequest),
			[]string{nothingFits}, "--report",
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			d := Explain(test.err)
			if assert.Len(t, d.Causes, len(test.causes)) {
				for i, start := range test.causes {
					assert.Equal(t, start, d.Causes[i][:min(len(start), len(d.Causes[i]))])
				}
			}
			assert.Contains(t, d.Next, test.next)
		})
	}
}

func TestAProofCarriesOverToTheFailureThatItLedTo(t *testing.T) {
	assert.True(t, Explain(New(NotRefreshed).WithErr(New(Proxy).With(ProxyUnreached))).Proven)
	assert.False(t, Explain(New(NotRefreshed).WithErr(New(Proxy))).Proven)
}

// A cause is ruled out by its words, so a row that rewords one by itself would silently keep it.
func TestEveryCauseThatAFactRulesOutIsInTheTable(t *testing.T) {
	var causes []string
	for _, section := range tableFor("") {
		for _, row := range section.Rows {
			causes = append(causes, row.Causes...)
		}
	}
	for fact := Fact(1); fact < endOfFacts; fact++ {
		verdict := judgeFact(fact, "")
		assert.NotZero(t, verdict, "fact %d decides nothing", fact)
		assert.Subset(t, causes, verdict.ruledOut, "fact %d", fact)
	}
}
