"""The calculation report: one HTML file with findings, drawings, inputs, results and cross-checks."""
