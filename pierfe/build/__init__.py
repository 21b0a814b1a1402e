"""Turns a description into a model."""
