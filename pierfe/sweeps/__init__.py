"""Runs a description many times with some of its values varied, on this machine or on a cluster."""
