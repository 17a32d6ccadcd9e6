package interp

// startAtHead takes a run that has just entered the loop's function straight to the loop, with made-up values in its local variables.
func (m *Machine) startAtHead() {
	t, f := m.tracer, &m.frames[0]
	t.IsAssumed = true
	for _, r := range t.Loop.Live {
		if int(r) >= len(f.Function.Inputs()) {
			m.set(f, r, t.Surroundings.Local(Run{m}, r))
		}
	}
	for slot := range f.Function.Slots {
		m.fillUnset(m.stackRegion.objects[f.firstObject+slot], t.Surroundings.Slot(slot))
	}
	f.goTo(t.Loop.Head)
	m.visit(f)
}
