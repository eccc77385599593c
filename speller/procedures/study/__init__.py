"""Studies: planning, running, recording and replaying them."""
