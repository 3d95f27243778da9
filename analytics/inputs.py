"""All that a run is made from, named by content so that it can be found and repeated."""

import hashlib
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.metadata import version
from pathlib import Path

from hibi.analytics import core
from hibi.analytics.core.building.description import Building
from hibi.analytics.core.building.model import Model, ModelOptions, RigidZones, derive_model
from hibi.analytics.core.building.reading import parse_building
from hibi.analytics.core.motions.record import Component
from hibi.analytics.core.solver.history import DEFAULT_DT_S, Case, DampingType, Shock
from hibi.analytics.motion_files import loaded
from hibi.decoding import decode
from hibi.errors import RefusedError
from hibi.surveys.reading.files import Source

DEFAULT_STEP_S = DEFAULT_DT_S


def _digest(*parts: bytes) -> str:
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:16]


@cache
def code_version() -> str:
    sources = sorted(Path(core.__file__).parent.rglob("*.py"))
    return f"{version('hibi')}+{_digest(*(path.read_bytes() for path in sources))[:8]}"


@dataclass(frozen=True)
class RunSettings:
    rigid_zones: RigidZones = "face"
    has_strength_loss: bool = False
    motion_scale: float = 1.0
    damping: float = 0.05
    damping_type: DampingType = "initial"
    has_p_delta: bool = False

    def __post_init__(self) -> None:
        if not 0 < self.motion_scale <= 20:
            raise RefusedError(
                f"A scale of {self.motion_scale:g} is outside 0 to 20. Write 70% as 0.7."
            )
        if not 0 <= self.damping < 1:
            raise RefusedError(
                f"A damping of {self.damping:g} is outside 0 to 1. Write 5% as 0.05."
            )

    @property
    def model_options(self) -> ModelOptions:
        return ModelOptions(self.rigid_zones, self.has_strength_loss)


class BuildingFile:
    def __init__(self, name: str, text: str) -> None:
        self.name, self.text = name, text
        self.building: Building = parse_building(text, name)
        self._models: dict[ModelOptions, Model] = {}

    def model(self, options: ModelOptions) -> Model:
        if options not in self._models:
            try:
                self._models[options] = derive_model(self.building, options)
            except RefusedError as error:
                raise RefusedError(f"{self.name}, {error}") from None
        return self._models[options]

    def model_id(self, options: ModelOptions) -> str:
        return _digest(*(part.encode() for part in (self.text, repr(options), code_version())))

    def case(self, settings: RunSettings) -> Case:
        return Case(
            self.model(settings.model_options).frame,
            settings.motion_scale,
            settings.damping,
            settings.damping_type,
            settings.has_p_delta,
        )


def read_building_file(file: Path | Source) -> BuildingFile:
    source = loaded(file)
    try:
        text = decode(source.content)[0]
    except UnicodeError:
        raise RefusedError(f"{source.name} is not a text file. Save it as UTF-8.") from None
    return BuildingFile(source.name, text.replace("\r\n", "\n").replace("\r", "\n"))


@dataclass(frozen=True)
class Motion:
    components: tuple[Component, ...]
    """One for each shock, along the building's axis, in time order."""

    @cached_property
    def motion_id(self) -> str:
        return _digest(
            *(c.acceleration_gal.tobytes() + repr(c.dt_s).encode() for c in self.components)
        )

    @property
    def description(self) -> str:
        return "; then ".join(
            c.source if c.is_synthetic else f"{c.source} ({c.name})" for c in self.components
        )

    @property
    def shocks(self) -> list[Shock]:
        return [Shock(c.acceleration_gal / 100, c.dt_s) for c in self.components]
