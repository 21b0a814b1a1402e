"""The analyses of a floating bridge."""
