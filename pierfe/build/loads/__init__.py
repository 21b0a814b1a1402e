"""Turns the loads of a description into loads on a model."""
