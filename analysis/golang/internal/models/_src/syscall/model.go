package syscall

// The real initialisers ask the system for its limits.
func init() {}

// The environment is empty.
func runtime_envs() []string { return nil }
