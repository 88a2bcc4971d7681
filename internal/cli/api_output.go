package cli

import (
	"bytes"
	"context"
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"planday-connect/internal/apiclient"
	"planday-connect/internal/desktop"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
)

func (c *apiCommand) printReply(ctx context.Context, api apiclient.Client, method, path string, body []byte) error {
	reply, err := api.Call(ctx, method, path, body)
	c.printHeaders(reply)
	switch {
	case err != nil:
		c.printErrorBody(string(reply.Body))
		return err
	case c.filter != nil:
		return c.printFiltered(ctx, reply.Body)
	default:
		c.print(c.formatBody(string(reply.Body)))
		return nil
	}
}

// printHeaders prints a reply's status line and headers, if --include asks for them.
func (c *apiCommand) printHeaders(reply httpclient.Reply) {
	if !c.include || reply.Status == 0 {
		return
	}
	var lines strings.Builder
	lines.WriteString(reply.Protocol + " " + httpclient.StatusLine(reply.Status) + "\n")
	for _, name := range slices.Sorted(maps.Keys(reply.Header)) {
		for _, value := range reply.Header[name] {
			if !c.flags.showSecrets {
				value = c.manager.Web.Trace.Secrets.Value(name, value)
			}
			lines.WriteString(text.Safe(name+": "+value) + "\n")
		}
	}
	c.print(lines.String() + "\n")
}

// printErrorBody redacts the body first: an error page may quote the token it was sent.
func (c *apiCommand) printErrorBody(body string) {
	if body == "" {
		return
	}
	body = c.manager.Web.Trace.Secrets.Text(body)
	c.print(c.formatBody(strings.TrimSuffix(body, "\n") + "\n"))
}

// formatBody passes a reply on untouched, unless it goes to a terminal. There JSON is indented and coloured.
func (c *apiCommand) formatBody(body string) string {
	if body == "" || !desktop.IsTerminal(c.stdout) {
		return body
	}
	body = strings.TrimRight(body, "\r\n")
	var indented bytes.Buffer
	if err := json.Indent(&indented, []byte(body), "", "  "); err != nil {
		return text.SafeLines(body) + "\n"
	}
	if c.isPlain() {
		return text.SafeLines(indented.String()) + "\n"
	}
	return theme.Detect(c.facts()).ColorJSON(indented.String()) + "\n"
}

// formatText keeps a terminal from acting on what a server wrote.
func (c *apiCommand) formatText(lines string) string {
	if desktop.IsTerminal(c.stdout) {
		return text.SafeLines(lines)
	}
	return lines
}
