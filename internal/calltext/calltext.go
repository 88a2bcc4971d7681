// Package calltext finds API calls in text, such as a list, a script, source code or a log.
package calltext

import (
	"net/url"
	"regexp"
	"slices"
	"strings"

	"planday-connect/internal/extract"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

// wordSeparators part the words of a command, a log line or a row of a table, as blanks do.
const wordSeparators = "\"'`\u2018\u2019\u201c\u201d\u201e,;|()"

// variablePattern matches a path segment that is an expression, whose spaces or quotes would cut the path short.
const variablePattern = `/(?:` +
	`\$?\{+[^{}/\n]*\}+` + // {{ id }} and ${row.id}
	`|\$\([^()/\n]*\)` + // $(cat id)
	`|["']+\$\{?\w+\}?["']+` + // "$ID"
	`|["'] *\+ *[\w.]+(?: *\+ *["'])?` + // " + id + "
	`)`

// versionPattern matches a version that is left open, as in /hr/v{version}/employees.
const versionPattern = `(?i)/(?:v\$?\{+[^{}/\n]*\}+|\$?\{+ *(?:api[-_]?)?version *\}+)/`

// Read finds the calls in text as people have it: "METHOD PATH" on each line, bare paths or
// URLs, curl commands or log lines. It also returns the number of each line that is neither blank
// nor a comment, and holds no call.
func Read(input string) (calls []planday.Call, unreadLines []int) {
	input = regexp.MustCompile(versionPattern).ReplaceAllString(input, "/v1.0/")
	input = regexp.MustCompile(variablePattern).ReplaceAllString(input, "/{id}")
	lines := strings.Split(input, "\n")
	for i := 0; i < len(lines); i++ {
		lineNumber := i + 1
		words := splitWords(lines[i])
		for isContinued(lines[i]) && i+1 < len(lines) {
			i++
			words = append(words, splitWords(lines[i])...)
		}

		found := callsInLine(words)
		calls = append(calls, found...)
		if len(words) > 0 && len(found) == 0 {
			unreadLines = append(unreadLines, lineNumber)
		}
	}
	return calls, unreadLines
}

// splitWords returns the words of a line, up to any comment.
func splitWords(line string) []string {
	return strings.FieldsFunc(withoutComment(line), func(r rune) bool {
		return text.IsBlank(r) || strings.ContainsRune(wordSeparators, r)
	})
}

// withoutComment cuts a line at the first word outside quotes that starts with # or //.
func withoutComment(line string) string {
	var kept []string
	var doubleQuotes, singleQuotes int
	for _, word := range strings.FieldsFunc(line, text.IsBlank) {
		isQuoted := doubleQuotes%2 == 1 || singleQuotes%2 == 1
		hasSlashes := strings.HasPrefix(word, "//") && !planday.HasVersion(word)
		startsComment := hasSlashes || strings.HasPrefix(word, "#")
		if startsComment && !isQuoted {
			break
		}
		kept = append(kept, word)
		doubleQuotes += strings.Count(word, `"`)
		singleQuotes += strings.Count(word, "'")
	}
	return strings.Join(kept, " ")
}

// isContinued reports whether a command goes on in the next line, as sh, cmd.exe or PowerShell marks it.
func isContinued(line string) bool {
	line = withoutComment(line)
	return strings.HasSuffix(line, `\`) || strings.HasSuffix(line, " ^") || strings.HasSuffix(line, " `")
}

func callsInLine(words []string) []planday.Call {
	targets := findTargets(words)
	if len(targets) == 1 || slices.ContainsFunc(words, extract.IsCurl) {
		var calls []planday.Call
		for _, target := range targets {
			calls = append(calls, withListedMethods(readCall(words, target), words[:target])...)
		}
		return calls
	}

	// Of several calls, each has the words since the one before. Its query runs up to the next.
	var calls []planday.Call
	var start int
	for n, target := range targets {
		end := len(words)
		if n+1 < len(targets) {
			end = targets[n+1]
		}
		call := planday.NewCall(findMethod(words[start:target]), bareValue(words[target]))
		addSpecial(call.Query, words[target:end])
		calls = append(calls, withListedMethods(call, words[start:target])...)
		start = target + 1
	}
	return calls
}

// findTargets returns the index of each word that is the path or URL of a call.
func findTargets(words []string) []int {
	var targets []int
	for i, word := range words {
		target := bareValue(word)
		followsMethod := i > 0 && planday.IsMethod(bareValue(words[i-1]))
		isPathAfterMethod := followsMethod && strings.Contains(target, "/")
		if planday.HasVersion(target) || isPathAfterMethod {
			targets = append(targets, i)
		}
	}
	if len(targets) > 0 {
		return targets
	}

	// What is left cannot be known, but may be named and have a nearest match.
	if len(words) == 2 && planday.IsMethod(words[0]) {
		return []int{1}
	}
	for i, word := range words {
		isAlone := len(words) == 1 && strings.Contains(word, "/")
		if isAlone || strings.HasPrefix(word, "/") || strings.Contains(word, "://") {
			return []int{i}
		}
	}
	return nil
}

// readCall makes a call of a target, with the method and special fields of its whole line.
func readCall(words []string, target int) planday.Call {
	method := findMethod(words[:target])
	switch {
	case slices.ContainsFunc(words[:target], extract.IsCurl):
		method = extract.ParseCurl(words).Method
	case method == "":
		method = impliedMethod(words, target)
	}

	call := planday.NewCall(method, bareValue(words[target]))
	addSpecial(call.Query, words)
	return call
}

// addSpecial adds the special fields that words ask for. Splitting at commas has taken
// their list apart, and curl may be given it separately from the URL.
func addSpecial(query url.Values, words []string) {
	var inList bool
	for _, word := range words {
		if inList && isLikeSpecialField(word) {
			word = "special=" + word
		}
		if _, rawQuery, ok := strings.Cut(word, "?"); ok {
			word = rawQuery
		}
		word, _, _ = strings.Cut(word, "#")

		params, _ := url.ParseQuery(strings.Trim(word, `<>*.\^`)) // Most words are no query.
		values := slices.Concat(planday.QueryValues(params, "special"), planday.QueryValues(params, "special[]"))
		for _, value := range values {
			query.Add("special", value)
			inList = true
		}
	}
}

// isLikeSpecialField reports whether a word starts with the name of a special field, or a slip for one.
func isLikeSpecialField(word string) bool {
	name, _, _ := strings.Cut(word, "&")
	return slices.ContainsFunc(planday.SpecialFields, func(field planday.SpecialField) bool {
		return len(name) >= len("Ssn") && text.Nearest(name, []string{strings.ToLower(field.Name)}) != ""
	})
}

// bareValue strips a word of a name, as in url=... or method=..., and of the punctuation around it.
func bareValue(word string) string {
	if name, value, ok := strings.Cut(word, "="); ok && text.IsAlphanumericOr(name, "-_.") {
		word = value
	}
	word = strings.ReplaceAll(word, "**", "") // Markdown's bold.
	return strings.TrimRight(strings.TrimLeft(word, "<["), `>].:\^`)
}
