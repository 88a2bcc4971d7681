package faulttest

import (
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing/iotest"

	"planday-connect/internal/store"
	"planday-connect/internal/testkit"
)

// disk is the real one behind an injector. It remembers what was never synced, for a power cut to take.
type disk struct {
	*injector
	unsynced map[string]bool
}

func (d *disk) MkdirAll(path string) error {
	return d.do(step{onDisk, "mkdir", path}, func() error { return store.SystemDisk{}.MkdirAll(path) })
}

func (d *disk) OpenFile(path string, flag int) (store.File, error) {
	call := "open"
	if flag&os.O_CREATE != 0 {
		call = "create"
	}
	var opened store.File
	err := d.do(step{onDisk, call, path}, func() (err error) {
		opened, err = store.SystemDisk{}.OpenFile(path, flag)
		return err
	})
	if err != nil {
		if opened != nil {
			_ = opened.Close()
		}
		return nil, err
	}
	return &file{File: opened, disk: d, path: path}, nil
}

func (d *disk) Rename(from, to string) error {
	return d.do(step{onDisk, "rename", from}, func() error {
		d.unsynced[to] = d.unsynced[from]
		return os.Rename(from, to)
	})
}

func (d *disk) Remove(path string) error {
	return d.do(step{onDisk, "remove", path}, func() error { return os.Remove(path) })
}

func (d *disk) cutPower() {
	for path, unsynced := range d.unsynced {
		if unsynced {
			_ = os.Truncate(path, 0)
		}
	}
}

type file struct {
	store.File
	disk *disk
	path string
}

func (f *file) Write(data []byte) (int, error) {
	return len(data), f.disk.do(step{onDisk, "write", f.path}, func() error {
		f.disk.unsynced[f.path] = true
		_, err := f.File.Write(data)
		return err
	})
}

// Sync leaves the real disk out, which would only make the test slow.
func (f *file) Sync() error {
	return f.disk.do(step{onDisk, "sync", f.path}, func() error {
		f.disk.unsynced[f.path] = false
		return nil
	})
}

// keyring is one in memory behind an injector.
type keyring struct {
	*injector
	inner testkit.Keyring
}

func (k *keyring) Set(account, secret string) error {
	return k.do(step{device: onKeyring, call: "set"}, func() error { return k.inner.Set(account, secret) })
}

func (k *keyring) Get(account string) (secret string, err error) {
	err = k.do(step{device: onKeyring, call: "get"}, func() (err error) {
		secret, err = k.inner.Get(account)
		return err
	})
	return secret, err
}

func (k *keyring) Delete(account string) error {
	return k.do(step{device: onKeyring, call: "delete"}, func() error { return k.inner.Delete(account) })
}

// network leads to the server through an injector.
type network struct {
	*injector
	server http.Handler
}

func (n *network) RoundTrip(req *http.Request) (*http.Response, error) {
	recorder := httptest.NewRecorder()
	err := n.do(step{device: onNetwork, call: req.Method + " " + req.URL.Path}, func() error {
		n.server.ServeHTTP(recorder, req)
		return req.Context().Err() // If the caller has stopped waiting, the reply is lost.
	})
	if err != nil {
		return nil, err
	}
	resp := recorder.Result()
	if n.isAt(breaksOff) {
		start, _, _ := strings.Cut(recorder.Body.String(), `"access_token"`)
		resp.Body = io.NopCloser(io.MultiReader(strings.NewReader(start), iotest.ErrReader(io.ErrUnexpectedEOF)))
	}
	return resp, nil
}
