"""Which parts a range of presses shares."""
