package redact

// LearnFromCode is Learn for a script, in which what follows a secret's name is nearly always more code.
func (s *Set) LearnFromCode(raw string) {
	for _, secret := range scanLayers("", layers(raw)).secrets {
		if looksRandom(secret) && skipWhile(secret, 0, isTokenByte) == len(secret) {
			s.Add(secret)
		}
	}
}
