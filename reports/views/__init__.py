"""Pages and routes of notes, signs and plots."""
