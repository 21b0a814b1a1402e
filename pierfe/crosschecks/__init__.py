"""Hand methods beside the model, and the steps that lead from the one to the other.

A method is a module in `methods/` and a line in `registry.py`. It works its values from the description, and lists
its assumptions as changes to the description; `bridging.py` runs the model under fewer and fewer of them.
"""
