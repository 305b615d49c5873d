"""When a reading is stable and may be taken, and on which balance."""
