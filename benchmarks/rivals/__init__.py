"""What pierfe is timed against. Each is a script that prints one line of JSON."""
