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
		problem := diagnose.Newf(diagnose.Untrusted, "there is no signed token here to verify")
		problem.CertainCause = "only a JWT carries a signature"
		return problem.WithHint("leave out --verify")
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
		return redactProblem(diagnose.From(err), r.secrets)
	}

	if len(online.WithStatus(diagnose.Warn)) == 0 {
		return nil
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return diagnose.New(diagnose.NoKeys)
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
