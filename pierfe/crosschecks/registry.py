"""The hand methods: each one's module in `methods/`, and the kinds of analysis that it checks."""

# Each module has `plans(pier, analysis)`. That yields a Plan for each calculation, or a NotApplicableError in its
# place, and raises one if the whole method does not apply.
METHODS = {
    "Chang's pile": ("chang", {"static"}),
    "virtual fixed points": ("fixed_points", {"static"}),
    "sharing by 12EI/l³": ("sharing", {"static"}),
    "block rotation": ("rotation", {"static"}),
    "sharing between blocks": ("joined_blocks", {"static"}),
    "beam on elastic foundation": ("foundation", {"static"}),
    "raked-pile truss": ("truss", {"static"}),
    "sharing by EA/l": ("pile_group", {"static"}),
    "single-mass period": ("period", {"modal", "spectrum"}),
    "single-mass response": ("shaking", {"spectrum", "ground_motion"}),
    "plastic collapse": ("collapse", {"pushover"}),
    "berthing energy": ("energy", {"berthing"}),
    "series springs": ("series", {"berthing"}),
    "Wakakuwa's equation": ("wakakuwa", {"berthing"}),
    "yaw-and-roll impact": ("rolling", {"berthing"}),
}
