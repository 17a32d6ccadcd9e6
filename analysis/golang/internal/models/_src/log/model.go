package log

// There is no clock, so a line has no header.
func (l *Logger) output(_ uintptr, _ int, appendOutput func([]byte) []byte) error {
	if l.isDiscard.Load() {
		return nil
	}
	line := appendOutput(nil)
	if len(line) == 0 || line[len(line)-1] != '\n' {
		line = append(line, '\n')
	}
	_, err := l.out.Write(line)
	return err
}
