package godebug

// The environment is empty, so each setting has its default.

func init() {}

func (s *Setting) Value() string  { return "" }
func (s *Setting) IncNonDefault() {}
