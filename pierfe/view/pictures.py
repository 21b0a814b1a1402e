"""Pictures and animations as files: by pyvista where there are graphics, and as sketches where there are none."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from pierfe.files import replacing
from pierfe.results import Run
from pierfe.view.child import graphics_wanted, in_child
from pierfe.view.composing import animation, still
from pierfe.view.sketch import sketch
from pierfe.view.subjects import Subject, subject_of

Job = tuple[Subject, bool]
"""A subject, and whether it is to be animated."""

NO_GRAPHICS = (
    "There are no working graphics (OpenGL) here, so the pictures are plain sketches. The numbers are not affected."
)


@dataclass
class Drawn:
    """The files that were made, by analysis, and a note for the user if they are only sketches."""

    stills: dict[str, Path] = field(default_factory=dict)
    animations: dict[str, Path] = field(default_factory=dict)
    note: str = ""


def draw_run(run: Run, folders: Mapping[str, Path]) -> Drawn:
    """Write in each analysis's folder a picture of its shape, and an animation if it goes through time."""
    drawn, jobs, paths = Drawn(), [], []
    for name, result in run.results.items():
        if result.scene is None:
            continue
        drawn.stills[name] = folders[name] / "shape.png"
        jobs.append((subject_of(result, run), False))
        paths.append(drawn.stills[name])
        if len(result.scene.times) > 1:
            drawn.animations[name] = folders[name] / "animation.gif"
            jobs.append((subject_of(result, run), True))
            paths.append(drawn.animations[name])
    images, drawn.note = draw(jobs)
    for path, image in zip(paths, images, strict=True):
        write_image(path, image)
    return drawn


def draw(jobs: Sequence[Job]) -> tuple[list[bytes], str]:
    """A PNG or a GIF for each job, all from one child process; and a note if that failed."""
    wanted = bool(jobs) and graphics_wanted()
    patience = 60 + sum(180 if moving else 20 for _, moving in jobs)
    images = in_child(f"{__name__}:rendered", jobs, patience) if wanted else []
    sketches = [(animation if moving else still)(subject, sketch) for subject, moving in jobs[len(images) :]]
    return images + sketches, NO_GRAPHICS if wanted and sketches else ""


def write_image(path: Path, image: bytes) -> None:
    """Write an image whole or not at all."""
    with replacing(path) as scratch:
        scratch.write_bytes(image)


def rendered(jobs: Sequence[Job]) -> Iterator[bytes]:
    """The child's work."""
    from pierfe.view.plotter import Renderer

    render = Renderer()
    for subject, moving in jobs:
        yield (animation if moving else still)(subject, render)
