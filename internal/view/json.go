package view

import (
	"sync"
	"time"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/inspect"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/token"
)

const jsonTitle = "JSON"

// jsonPage is one document of a JSON tab. Each form of it is encoded once, and not for every frame.
type jsonPage struct {
	name             string
	note             string // It says where the document is from.
	hidden, revealed func() (string, error)
}

func newJSONPage[T any](name string, document func(reveal bool) T) jsonPage {
	return jsonPage{
		name:     name,
		hidden:   sync.OnceValues(func() (string, error) { return text.JSON(document(false)) }),
		revealed: sync.OnceValues(func() (string, error) { return text.JSON(document(true)) }),
	}
}

func (p jsonPage) encode(reveal bool) (string, error) {
	if reveal {
		return p.revealed()
	}
	return p.hidden()
}

// ConnectionJSONTab returns a connection's token response, and the header and claims of each, as JSON.
func ConnectionJSONTab(s connection.State, trace *httpclient.Trace) theme.Tab {
	pages := []jsonPage{tokenResponsePage(s, trace)}
	pages = append(pages, decodedPage("ID token", s.IDToken, secretsOf(s))...)
	pages = append(pages, decodedPage("Access token", s.AccessToken, secretsOf(s))...)
	return jsonTab(pages, untrustedBanner(s))
}

// decodedPage returns a page for a token that can be decoded, and otherwise none.
func decodedPage(name, raw string, secrets []string) []jsonPage {
	jwt := token.Decode(raw)
	if jwt.Form == token.Opaque {
		return nil
	}
	decode := func(reveal bool) *inspect.Decoded { return inspect.Decode(jwt, reveal, secrets...) }
	return []jsonPage{newJSONPage(name, decode)}
}

// jsonTab copies what it shows, so a copy holds secrets only once they are revealed.
func jsonTab(pages []jsonPage, banners []theme.Row) theme.Tab {
	names := make([]string, len(pages))
	for i, page := range pages {
		names[i] = page.name
	}

	draw := func(page int, _ time.Time, reveal bool) theme.Page {
		var chooser []theme.Row
		if len(pages) > 1 {
			chooser = []theme.Row{PageChooser(names, page)}
		}
		if note := pages[page].note; note != "" {
			chooser = append(chooser, theme.Muted(note))
		}
		document, err := pages[page].encode(reveal)
		if err != nil {
			return theme.Page{Rows: joinSections(banners, chooser, banner(diagnose.Fail, text.Sentence(err.Error())))}
		}
		rows := joinSections(banners, chooser, []theme.Row{theme.JSON(document)})
		return theme.Page{Rows: rows, Copy: document, CopyName: "JSON"}
	}
	return theme.Tab{Title: jsonTitle, Pages: len(pages), Draw: draw}
}
