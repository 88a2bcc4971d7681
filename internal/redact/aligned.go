package redact

import (
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	maxHeadLength    = 4096
	maxSecretColumns = 16
)

// placedWord is a word of a line, and the columns on the screen that it covers.
type placedWord struct {
	span
	columns span
}

// readAlignedColumns is readColumns for a table that only spaces hold in shape, as sqlcmd, PowerShell, pandas and R
// print one. A cell belongs to the name that it starts or ends in line with.
func (s *scanner) readAlignedColumns(word span) {
	if word.start < s.alignedEnd {
		return
	}
	start := strings.LastIndexByte(s.text[s.alignedEnd:word.start], '\n') + 1 + s.alignedEnd
	head := span{start, s.lineEnd(word.end)}
	s.alignedEnd = head.end

	names := s.secretHeads(head)
	isUnderlined := false
	for len(names) > 0 && s.at(s.alignedEnd) == '\n' {
		row := span{s.alignedEnd + 1, s.lineEnd(s.alignedEnd + 1)}
		if strings.TrimSpace(s.slice(row)) == "" || len(s.secretHeads(row)) > 0 {
			return
		}
		isUnderlined = isUnderlined || isRule(s.slice(row))
		for _, cell := range s.placedWords(row) {
			mayBeAppID := !isUnderlined && isUUID(s.slice(cell.span)) // A log's lines can be in line by chance.
			if !mayBeAppID && slices.ContainsFunc(names, cell.isInLineWith) {
				s.readCell(s.trimCell(cell.span))
			}
		}
		s.alignedEnd = row.end
	}
}

func (w placedWord) isInLineWith(name placedWord) bool {
	return w.columns.start == name.columns.start || w.columns.end == name.columns.end
}

// secretHeads returns the secrets' names in a line, if it is a table's head: only names, and padded or underlined.
func (s *scanner) secretHeads(line span) []placedWord {
	text := s.slice(line)
	isNames := skipWhile(text, 0, func(b byte) bool { return isNameByte(b) || isSpace(b) }) == len(text)
	if !isNames || len(text) > maxHeadLength {
		return nil
	}
	below, _, _ := strings.Cut(window(s.text, line.end+1, maxHeadLength), "\n")
	if !strings.Contains(text, "  ") && !isRule(below) {
		return nil
	}
	names := slices.DeleteFunc(s.placedWords(line), func(word placedWord) bool {
		name := s.slice(word.span)
		return !IsSecretName(name) || !isReadable(name)
	})
	return names[:min(len(names), maxSecretColumns)]
}

// placedWords returns the words of a line, as far as a head can reach.
func (s *scanner) placedWords(line span) []placedWord {
	var words []placedWord
	text := s.text[:line.end]
	column := 0
	for i := line.start; i < line.end && column < maxHeadLength; {
		start := skipWhile(text, i, isSpace)
		end := skipWhile(text, start, func(b byte) bool { return !isSpace(b) })
		first := column + start - i
		column = first + utf8.RuneCountInString(text[start:end])
		words = append(words, placedWord{span{start, end}, span{first, column}})
		i = end
	}
	return words
}
