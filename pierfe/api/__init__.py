"""The functions and classes that `import pierfe` offers."""
