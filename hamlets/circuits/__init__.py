"""Programs: graph states with measurements, and their translation from circuits and patterns."""
