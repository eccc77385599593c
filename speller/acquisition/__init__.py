"""LSL inlets and outlets, and the clock."""
