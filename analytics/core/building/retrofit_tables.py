"""The building file's ways of strengthening."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from hibi.analytics.core.building.fields import Force, Numbers, Placed, Spaced, SteelStrength, Table


class OnColumns(Table):
    floors: Numbers | None = None
    lines: Numbers | None = None

    def is_at(self, floor: int, line: int) -> bool:
        return floor in (self.floors or (floor,)) and line in (self.lines or (line,))


class Jacket(OnColumns):
    """It stops short of the column's ends, and so adds to its shear strength alone."""

    thickness_mm: Annotated[float, Field(ge=10, le=300)] = 30.0
    hoops: Spaced | None = None
    plate_mm: Annotated[float, Field(ge=2, le=25)] | None = None

    @model_validator(mode="after")
    def _confines(self) -> Self:
        if (self.hoops is None) == (self.plate_mm is None):
            raise ValueError("give either hoops or plate_mm")
        return self


class Brace(Placed):
    """A V of two diagonals, in a steel frame that fills the bay."""

    area_mm2: Annotated[float, Field(ge=300, le=100_000)]
    slenderness: Annotated[float, Field(ge=1, le=250)]
    yield_mpa: SteelStrength = 235.0
    joint_kn: Force | None = None


class Damper(Placed):
    """Along the floor, for each bay."""

    yield_kn: Force
    stiffness_kn_mm: Annotated[float, Field(ge=1, le=20_000)]
    hardening_ratio: Annotated[float, Field(ge=0, le=0.5)] = 0.02


class Isolation(Table):
    weight_t: Annotated[float, Field(gt=0, le=50_000)]
    period_s: Annotated[float, Field(ge=1, le=8)]
    yield_ratio: Annotated[float, Field(ge=0.005, le=0.3)]
    hardening_ratio: Annotated[float, Field(ge=0.01, le=0.5)] = 0.1
    clearance_m: Annotated[float, Field(ge=0.05, le=2)] = 0.5
