package inspect

import (
	"context"
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/token"
)

// Verifier checks tokens against one issuer's keys. A *flow.Client is one.
type Verifier interface {
	// Resolve finds the issuer's endpoints. It is called before VerifyToken.
	Resolve(ctx context.Context) error
	// VerifyToken returns its findings about one token. A warning means that it could not tell.
	VerifyToken(ctx context.Context, jwt token.JWT) diagnose.Checks
}

// Verify checks each token against the verifier's issuer, and replaces the offline findings
// with the results. It returns an error unless every signature is proven.
func (r *Report) Verify(ctx context.Context, verifier Verifier) error {
	if len(r.Tokens) == 0 {
		return diagnose.Newf(diagnose.Untrusted, "there is no signed token here to verify").
			WithLikelyCause("only a JWT carries a signature").
			WithHint("leave out --verify")
	}
	if err := verifier.Resolve(ctx); err != nil {
		return err
	}

	online := verifyTokens(ctx, verifier, r.Tokens)
	offline := notCoveredBy(online, r.Checks)
	r.Checks = slices.Concat(online, offline)
	r.redactFindings()

	// An expired token is still a genuine one, but one issued for something else is not.
	decisive := slices.Concat(online, bindingChecks(offline))
	if err := decisive.Err(); err != nil {
		return explainUntrusted(redactProblem(diagnose.From(err), r.secrets), decisive.WithStatus(diagnose.Fail))
	}

	if len(online.WithStatus(diagnose.Warn)) == 0 {
		return nil
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return diagnose.New(diagnose.NoKeys)
}

// explainUntrusted gives the cause that fits the failed checks. Another issuer accounts for a bad signature too.
func explainUntrusted(problem *diagnose.Error, failed diagnose.Checks) *diagnose.Error {
	hasFailed := func(id string) bool {
		return slices.ContainsFunc(failed, func(check diagnose.Check) bool { return strings.HasSuffix(check.ID, id) })
	}
	switch {
	case hasFailed("issuer"):
		problem.CertainCause = "the token does not name the configured server as its issuer"
		problem.Hint = "if you meant another server, name it with --issuer; otherwise do not trust this token"
	case hasFailed("signature"):
		problem.CertainCause = "the token was damaged in copying, changed, or signed with a key that is not in use"
		problem.Hint = "copy the token again, whole; if it still fails, do not trust it"
	case hasFailed("audience"):
		problem.CertainCause = "the token was issued to another app than the configured one"
		problem.Hint = "if you meant another app, name it with --client-id; otherwise do not use this token"
	default:
		problem.CertainCause = "the two tokens are from different replies, or one of them was changed"
		problem.Hint = "copy one whole reply; if it still fails, do not trust these tokens"
	}
	return problem
}

func verifyTokens(ctx context.Context, verifier Verifier, tokens []Token) diagnose.Checks {
	var checks diagnose.Checks
	for _, t := range tokens {
		for _, check := range verifier.VerifyToken(ctx, t.JWT) {
			check.ID = t.CheckID(check.ID)
			checks = append(checks, check)
		}
	}
	return checks
}

// notCoveredBy returns the offline findings that have no online one with the same ID.
func notCoveredBy(online, offline diagnose.Checks) diagnose.Checks {
	var remaining diagnose.Checks
	for _, check := range offline {
		if online.Get(check.ID).ID == "" {
			remaining = append(remaining, check)
		}
	}
	return remaining
}

// bindingChecks returns the findings that tie a token to its app or to its access token.
func bindingChecks(checks diagnose.Checks) diagnose.Checks {
	var binding diagnose.Checks
	for _, check := range checks {
		if strings.HasSuffix(check.ID, "audience") || check.ID == "at_hash" {
			binding = append(binding, check)
		}
	}
	return binding
}
