package extract

import (
	"slices"
	"strings"

	"planday-connect/internal/token"
)

const (
	dotsInJWT = 2
	maxPieces = 1000
)

// jwtOpenings are the Base64 of an opening brace and then a quote, a space or a line break.
var jwtOpenings = []string{"eyJ", "eyA", "ewo", "ew0"}

var (
	// signatureLengths are in Base64. An algorithm that is not here is taken for RSA.
	signatureLengths = map[string][]int{
		"HS256": {43}, "HS384": {64}, "HS512": {86}, "ES256": {86}, "ES384": {128}, "ES512": {176}, "EdDSA": {86},
		"none": {0},
	}
	rsaSignatureLengths = []int{342, 512, 683}

	// Bearer counts in an Authorization header, however that is printed, and at the start of a line or a string.
	// It does not as the value of token_type, or in a sentence.
	beforeBearer = lazyRegexp(`(?i)(?:^\s*|authorization\W{0,12}(?:value\W{0,6})?|(?:^|[^:=\s])\s*["'])$`)
	accessLabel  = lazyRegexp(`(?i)(?:access[_-]?token|authorization)["']?\]?\s*(?:=>|[:=])\s*[ub]?["']?$`)
)

// readBearer reads the token in an Authorization header.
func readBearer(s *scanner, i int) int {
	if !strings.EqualFold(s.word, "bearer") {
		return i
	}
	start := skip(s.text, i+len(s.word), func(b byte) bool { return isBlank(b) || b == '+' })
	before := s.before(i)
	if s.at(start) == '\n' && strings.Contains(strings.ToLower(before), "authorization") {
		start = skip(s.text, start, isSpace)
	}
	if start == i+len(s.word) || !beforeBearer().MatchString(before) {
		return i
	}

	raw, end := s.jwtAt(start)
	if raw == "" {
		end = skip(s.text, start, isTokenByte)
		raw = s.text[start:end]
	}
	name, _, hasEquals := strings.Cut(raw, "=")
	isChallenge := hasEquals && (name == "realm" || canonicalName(name) != "")
	if len(raw) < minCodeLength || isChallenge {
		return i
	}
	s.addToken(Item{Token: raw, AsAccess: true}, start, end)
	return end
}

// readJWT reads a JWT that is not a field of anything known.
func readJWT(s *scanner, i int) int {
	raw, end := s.jwtAt(i)
	if raw == "" {
		return i
	}
	label := strings.ToLower(accessLabel().FindString(s.before(i)))
	s.addToken(Item{Token: raw, AsAccess: label != "", IsBare: strings.HasPrefix(label, "authorization")}, i, end)
	return end
}

func (s *scanner) addToken(item Item, start, end int) {
	item.Kind = Token
	s.remember(item.Token)
	s.add(item, start, end, s.wrapping(start, end))
}

func startsJWT(s string) bool {
	return len(s) > len("eyJ") && s[0] == 'e' && slices.Contains(jwtOpenings, s[:len("eyJ")])
}

// jwtAt returns the JWT at i, joined up again if it was wrapped, or "". Pieces are joined if they make a whole
// token. Failing that, a line break inside a token is taken for a wrap, and a space for the start of a remark.
func (s *scanner) jwtAt(i int) (raw string, end int) {
	if !startsJWT(s.text[i:]) {
		return "", i
	}
	var joined strings.Builder
	var isWhole, passedSpace bool
	start := i
	for range maxPieces {
		pieceEnd := skip(s.text, start, isTokenByte)
		isAlone := !isBlank(s.at(pieceEnd)) || strings.Trim(s.restOfLine(pieceEnd, maxNameLength), ` \`) == ""
		joined.WriteString(s.text[start:pieceEnd])
		s.spend(pieceEnd - start)

		candidate := trimTokenEnd(joined.String())
		looksWrapped := !passedSpace && isAlone && s.at(pieceEnd) != ':'
		switch {
		case hasWholeSignature(candidate):
			raw = candidate
			end = pieceEnd
			isWhole = true
		case start == i, looksWrapped && !isWhole:
			raw = candidate
			end = pieceEnd
		}

		start = skip(s.text, pieceEnd, func(b byte) bool { return isSpace(b) || b == '\\' })
		passedSpace = passedSpace || strings.Count(s.text[pieceEnd:start], "\n") != 1
		if start == pieceEnd || !s.mayContinueJWT(joined.String(), start) {
			break
		}
	}
	if token.Decode(raw).Form == token.Opaque {
		return "", i
	}
	return raw, end
}

func (s *scanner) mayContinueJWT(sofar string, next int) bool {
	piece := s.text[next:skip(s.text, next, isTokenByte)]
	startsAnother := startsJWT(piece) && strings.Contains(piece, ".") && strings.Count(sofar, ".") >= dotsInJWT
	return piece != "" && !startsAnother && !strings.HasSuffix(sofar, "...")
}

func hasWholeSignature(raw string) bool {
	if strings.Count(raw, ".") != dotsInJWT {
		return false
	}
	header, _, _ := strings.Cut(raw, ".")
	lengths, ok := signatureLengths[token.Decode(header).Header.Get("alg").Text()]
	if !ok {
		lengths = rsaSignatureLengths
	}
	signature := strings.TrimRight(raw[strings.LastIndexByte(raw, '.')+1:], "=")
	return slices.Contains(lengths, len(signature))
}

// trimTokenEnd removes dots that are a full stop, or mark where someone shortened the token.
func trimTokenEnd(raw string) string {
	if strings.Count(raw, ".") > dotsInJWT || strings.HasSuffix(raw, "..") {
		return strings.TrimRight(raw, ".")
	}
	return raw
}
