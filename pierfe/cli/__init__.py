"""The `pierfe` command: one module for each of its subcommands."""
