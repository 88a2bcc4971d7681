package inspect

import (
	"planday-connect/internal/redact"
	"planday-connect/internal/token"
)

func redactUnlessRevealed(object token.Object, reveal bool) token.Object {
	if reveal {
		return object
	}
	return redactObject(object)
}

// redactObject returns a copy of object without its secrets, even where another member repeats one.
func redactObject(object token.Object) token.Object {
	var secrets redact.Set
	for _, member := range object {
		if redact.IsSecretName(member.Name) {
			secrets.Add(member.Text())
		}
	}

	redacted := make(token.Object, len(object))
	for i, member := range object {
		redacted[i] = redactMember(member, &secrets)
	}
	return redacted
}

// redactMember leaves a member with no secret as it was written, so that a number stays a number.
func redactMember(member token.Member, secrets *redact.Set) token.Member {
	value := member.Text()
	if redact.IsSecretName(member.Name) && value != "" {
		return token.StringMember(member.Name, redact.Placeholder(value))
	}
	if redacted := secrets.Text(value); redacted != value {
		return token.StringMember(member.Name, redacted)
	}
	return member
}
