//go:build unix

package main

import (
	"bufio"
	"fmt"
	"io"
	"net/http"
	"strings"
)

// signIn runs a whole login, with this process as the browser.
func (b *bench) signIn(h home, p program) error {
	cmd := b.command(h, p, "login", "--no-browser")
	stderr, err := cmd.StderrPipe()
	if err != nil {
		return err
	}
	if err := cmd.Start(); err != nil {
		return err
	}

	var said strings.Builder
	if err := b.openAuthorizeURL(io.TeeReader(stderr, &said)); err != nil {
		_ = cmd.Process.Kill() // It would go on waiting for the browser.
		_ = cmd.Wait()
		return err
	}
	if err := cmd.Wait(); err != nil {
		return fmt.Errorf("%s login: %w\n%s", p, err, said.String())
	}
	return nil
}

// openAuthorizeURL reads login's output to its end, and opens the authorize URL when it appears.
func (b *bench) openAuthorizeURL(output io.Reader) error {
	lines := bufio.NewScanner(output)
	for lines.Scan() {
		if !strings.HasPrefix(lines.Text(), b.server.URL+"/") {
			continue
		}
		if err := loadPage(lines.Text()); err != nil {
			return err
		}
	}
	return lines.Err()
}

func loadPage(address string) error {
	resp, err := http.Get(address)
	if err != nil {
		return err
	}
	defer resp.Body.Close()

	_, err = io.Copy(io.Discard, resp.Body)
	return err
}
