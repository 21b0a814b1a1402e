"""A floating bridge as a model: how it is built, loaded, read and drawn."""
