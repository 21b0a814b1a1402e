"""What is to be pictured, with the words that go with it."""

from dataclasses import dataclass

from pierfe.dimensions import System
from pierfe.errors import InputError
from pierfe.results import Result, Run, Scene
from pierfe.view.staging import Stage


@dataclass(frozen=True)
class Subject:
    """A scene and how it is to be shown. None leaves the choice to the picture.

    Attributes:
        name: The analysis; empty for a structure at rest.
        frame: An index of the scene's frames.
    """

    scene: Scene
    units: System
    title: str = ""
    name: str = ""
    failed: bool = False
    field: str | None = None
    scale: float | None = None
    frame: int | None = None

    def stage(self) -> Stage:
        """Its stage. Raises `InputError` for a field, scale or frame that cannot be shown."""
        count = max(len(self.scene.frames), 1)
        if self.frame is not None and not 0 <= self.frame < count:
            raise InputError(f"There is no frame {self.frame + 1}. Choose from 1 to {count}.")
        return Stage(self.scene, self.units, self.field, self.scale)

    def caption(self, frame: int) -> str:
        """Which analysis and which frame this is."""
        if not self.scene.frames:
            return "At rest"
        own = self.scene.frames[frame]
        caption = own if own.startswith(self.name) and len(self.scene.frames) == 1 else f"{self.name}, {own}"
        return f"FAILED, so this is not the answer. {caption}" if self.failed else caption


def subject_of(result: Result, run: Run) -> Subject:
    """The subject of a result. Raises `InputError` if it has no scene."""
    if result.scene is None:
        cause = result.reason or "Its kind has none, or it was run for its summary only."
        raise InputError(f'"{result.name}" has no shape to show. {cause}')
    return Subject(result.scene, run.units, run.title, result.name, not result.converged)
