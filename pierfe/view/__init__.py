"""Pictures and plots of structures and results."""
