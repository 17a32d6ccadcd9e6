package io

// modelStream stands for a reader or a writer that the caller hands in. It gives its data, and then its end or an error for ever.
type modelStream struct {
	Data  []byte
	Fails bool
}

func (s *modelStream) Read(p []byte) (int, error) {
	if len(s.Data) == 0 {
		return 0, s.end()
	}
	n := copy(p, s.Data)
	s.Data = s.Data[n:]
	return n, nil
}

func (s *modelStream) ReadByte() (byte, error) {
	var b [1]byte
	_, err := s.Read(b[:])
	return b[0], err
}

func (s *modelStream) end() error {
	if s.Fails {
		return ErrClosedPipe
	}
	return EOF
}

func (s *modelStream) Write(p []byte) (int, error)          { return len(p), nil }
func (s *modelStream) WriteString(text string) (int, error) { return len(text), nil }
