package ordered

import (
	"encoding/json"
	"errors"
	"io"
	"strings"
)

// MaxDepth is the deepest nesting of JSON that is read.
const MaxDepth = 64

// The ways in which ParseObject fails.
var (
	ErrTooDeep = errors.New("it is nested more than 64 levels deep")
	ErrCut     = errors.New("it is cut short")
	ErrNotJSON = errors.New("it is not a JSON object")
)

// ParseObject reads the object at the start of data and returns what follows it.
// On failure it still returns the members that were whole.
func ParseObject(data string) (object Object, rest string, err error) {
	if nestingDepth(data) > MaxDepth {
		return nil, "", ErrTooDeep
	}
	decoder := json.NewDecoder(strings.NewReader(data))
	opening, err := decoder.Token()
	if err != nil || opening != json.Delim('{') {
		return nil, "", ErrNotJSON
	}

	for decoder.More() {
		member, err := readMember(decoder)
		if err != nil {
			return object, "", err
		}
		endsInput := int(decoder.InputOffset()) == len(data)
		if endsInput && !member.IsString() {
			return object, "", ErrCut // A number that ends the input may have lost digits.
		}
		object = append(object, member)
	}

	if _, err := decoder.Token(); err != nil { // The closing brace.
		return object, "", parseError(err)
	}
	return object, data[decoder.InputOffset():], nil
}

func readMember(decoder *json.Decoder) (Member, error) {
	key, err := decoder.Token()
	if err != nil {
		return Member{}, parseError(err)
	}
	name, ok := key.(string)
	if !ok {
		return Member{}, ErrNotJSON
	}

	var value json.RawMessage
	if err := decoder.Decode(&value); err != nil {
		return Member{}, parseError(err)
	}
	return Member{Name: name, Value: value}, nil
}

// parseError turns a decoder's error into ErrCut or ErrNotJSON.
func parseError(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return ErrCut
	}
	return ErrNotJSON
}

// nestingDepth returns how deeply the brackets outside strings nest. Data need not be valid JSON.
func nestingDepth(data string) int {
	var depth, deepest int
	var inString bool
	for i := 0; i < len(data); i++ {
		switch data[i] {
		case '\\':
			i++ // Skip the escaped character.
		case '"':
			inString = !inString
		case '{', '[':
			if !inString {
				depth++
				deepest = max(deepest, depth)
			}
		case '}', ']':
			if !inString {
				depth--
			}
		}
	}
	return deepest
}
