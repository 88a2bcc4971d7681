package ui

import (
	"slices"
	"time"
	"unicode"
	"unicode/utf16"

	tea "github.com/charmbracelet/bubbletea"
)

// On Windows, Bubble Tea sends a paste as one key message a character and never sets Paste.
// Only its pace tells it from typing. The console is polled every 16 ms, so a paste can pause that long.
const (
	sameInstant = 10 * time.Millisecond // Two characters this close came in one poll.
	keyWait     = 40 * time.Millisecond // How long a character waits for another. Nobody types three in this time.
	pasteWait   = 75 * time.Millisecond // The silence that ends a paste.
)

// burstTickMsg asks whether the burst has ended.
type burstTickMsg struct{}

// heldKey is a key that may turn out to be part of a paste.
type heldKey struct {
	msg     tea.KeyMsg
	char    rune
	arrived time.Time
	repeat  bool // It is the same as the key before it, as when one is held down.
}

// burst holds back characters that arrive in quick succession, until they are known to be keys or a paste.
type burst struct {
	keys    []heldKey
	isPaste bool
	ticking bool // A burstTickMsg is on its way.
}

// receiveKey is where every key enters, so that no screen needs to know how a system sends a paste.
func (m *Model) receiveKey(msg tea.KeyMsg) tea.Cmd {
	if isLoneModifier(msg) {
		return nil
	}
	if !m.options.Theme.PastesAsKeys {
		return m.handleKey(msg)
	}
	return m.handleReleased(m.burst.add(altGrAsText(msg), time.Now()))
}

// checkBurst releases the buffered keys if the burst has ended.
func (m *Model) checkBurst() tea.Cmd {
	m.burst.ticking = false
	return m.handleReleased(m.burst.releaseIfEnded(time.Now()))
}

// handleReleased handles the keys that the burst released, and sets a timer for those still buffered.
func (m *Model) handleReleased(keys []tea.KeyMsg) tea.Cmd {
	var cmds []tea.Cmd
	for _, key := range keys {
		cmds = append(cmds, m.handleKey(key))
		m.layout() // The next key may be for another screen.
	}
	return tea.Batch(append(cmds, m.burst.tick())...)
}

// add takes a key and returns, in order, the keys or the paste that need wait no longer.
func (b *burst) add(msg tea.KeyMsg, now time.Time) []tea.KeyMsg {
	char, isText := character(msg)
	if !isText {
		return append(b.releaseAll(), msg)
	}

	repeat := len(b.keys) > 0 && b.keys[len(b.keys)-1].char == char
	b.keys = append(b.keys, heldKey{msg: msg, char: char, arrived: now, repeat: repeat})
	b.isPaste = b.isPaste || b.twoCameAtOnce() || b.threeCameQuickly()
	if b.isPaste {
		return nil
	}
	return b.releaseOld(now)
}

// twoCameAtOnce ignores a repeated key, because the repeats of a held-down key can arrive all at once.
func (b *burst) twoCameAtOnce() bool {
	var arrivals []time.Time
	for _, key := range b.keys {
		if !key.repeat {
			arrivals = append(arrivals, key.arrived)
		}
	}
	n := len(arrivals)
	return n >= 2 && arrivals[n-1].Sub(arrivals[n-2]) < sameInstant
}

// threeCameQuickly detects a paste that arrives slowly. A held-down key followed by another key does not count.
func (b *burst) threeCameQuickly() bool {
	if len(b.keys) < 3 {
		return false
	}
	last := b.keys[len(b.keys)-3:]
	return !last[1].repeat && last[2].arrived.Sub(last[0].arrived) < keyWait
}

// releaseOld releases old keys, so that a held-down key acts while it is held. The newest two stay buffered however
// old they are, since a busy machine can stall after the start of a paste.
func (b *burst) releaseOld(now time.Time) []tea.KeyMsg {
	var released []tea.KeyMsg
	for len(b.keys) > 2 && now.Sub(b.keys[0].arrived) >= keyWait {
		released = append(released, b.keys[0].msg)
		b.keys = b.keys[1:]
	}
	return released
}

func (b *burst) releaseIfEnded(now time.Time) []tea.KeyMsg {
	if len(b.keys) == 0 || now.Before(b.end()) {
		return nil
	}
	return b.releaseAll()
}

func (b *burst) releaseAll() []tea.KeyMsg {
	var released []tea.KeyMsg
	if b.isPaste {
		released = append(released, asPaste(b.keys))
	} else {
		for _, key := range b.keys {
			released = append(released, key.msg)
		}
	}
	b.keys = nil
	b.isPaste = false
	return released
}

// end is when the burst is over, unless another character comes.
func (b *burst) end() time.Time {
	last := b.keys[len(b.keys)-1].arrived
	if b.isPaste {
		return last.Add(pasteWait)
	}
	return last.Add(keyWait)
}

// tick asks for a burstTickMsg, if keys are waiting and none is on its way.
func (b *burst) tick() tea.Cmd {
	if b.ticking || len(b.keys) == 0 {
		return nil
	}
	b.ticking = true
	return tea.Tick(time.Until(b.end()), func(time.Time) tea.Msg { return burstTickMsg{} })
}

// asPaste returns the message that other systems send. An emoji arrives as its two UTF-16 halves.
func asPaste(keys []heldKey) tea.KeyMsg {
	var units []uint16
	for _, key := range keys {
		if utf16.IsSurrogate(key.char) {
			units = append(units, uint16(key.char))
		} else {
			units = utf16.AppendRune(units, key.char)
		}
	}
	return tea.KeyMsg{Type: tea.KeyRunes, Runes: utf16.Decode(units), Paste: true}
}

// character returns what a key would stand for in a paste, if it can be part of one.
func character(msg tea.KeyMsg) (char rune, isText bool) {
	if msg.Paste || msg.Alt {
		return 0, false
	}
	switch msg.Type {
	case tea.KeyEnter, tea.KeyCtrlJ, tea.KeyTab:
		return rune(msg.Type), true // A control key's type is its character.
	case tea.KeySpace:
		return ' ', true
	case tea.KeyRunes:
		if len(msg.Runes) != 1 {
			return 0, false
		}
		return msg.Runes[0], true
	default:
		return 0, false
	}
}

// isLoneModifier reports whether msg is what Windows sends for Ctrl, Alt or a dead key by itself.
func isLoneModifier(msg tea.KeyMsg) bool {
	return msg.Type == tea.KeyRunes && slices.Equal(msg.Runes, []rune{0})
}

// altGrAsText takes Alt off a character that AltGr makes, such as @ on a Danish keyboard.
// Bubble Tea does not tell the two keys apart, but AltGr makes no ASCII letter: alt+b stays a shortcut.
func altGrAsText(msg tea.KeyMsg) tea.KeyMsg {
	if msg.Alt && msg.Type == tea.KeyCtrlAt { // Ctrl+alt stands in for AltGr.
		return tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{'@'}}
	}
	if msg.Type == tea.KeyRunes && !slices.ContainsFunc(msg.Runes, isASCIILetter) {
		msg.Alt = false
	}
	return msg
}

func isASCIILetter(r rune) bool { return r <= unicode.MaxASCII && unicode.IsLetter(r) }
