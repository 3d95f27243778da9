"""The building file: what an engineer writes. `docs/building-file.md` explains each key."""

from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, PlainValidator, model_validator

from hibi.analytics.core.building import notation

Numbers = Annotated[frozenset[int], PlainValidator(notation.parse_numbers)]
Size = Annotated[tuple[float, float], PlainValidator(notation.parse_size)]
Bars = Annotated[tuple[notation.BarGroup, ...], PlainValidator(notation.parse_bar_groups)]
Spaced = Annotated[notation.SpacedBars, PlainValidator(notation.parse_spaced_bars)]
Shape = Annotated[tuple[float, ...], PlainValidator(notation.parse_steel_h)]
Name = Annotated[str, Field(min_length=1)]
# The bounds are wide, and there to catch a value in the wrong unit.
Length = Annotated[float, Field(ge=0, le=30)]
Thickness = Annotated[float, Field(ge=50, le=2000)]
SteelStrength = Annotated[float, Field(ge=150, le=1500)]


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)


class ConcreteRow(Table):
    floors: Numbers
    strength_mpa: Annotated[float, Field(ge=5, le=150)]
    unit_weight_kn_m3: Annotated[float, Field(ge=14, le=26)] = 23.0


class Steel(Table):
    """Yield strengths; the defaults are SR235, SD295, SD345, SS400 and SM490."""

    round_bar_mpa: SteelStrength = 235.0
    deformed_to_d19_mpa: SteelStrength = 295.0
    deformed_from_d22_mpa: SteelStrength = 345.0
    plate_to_19_mm_mpa: SteelStrength = 235.0
    plate_over_19_mm_mpa: SteelStrength = 325.0
    bar_centre_cover_mm: Annotated[float, Field(ge=15, le=150)] = 65.0

    def bar_mpa(self, bar: notation.Bar) -> float:
        if not bar.is_deformed:
            return self.round_bar_mpa
        return self.deformed_to_d19_mpa if bar.diameter_mm <= 19 else self.deformed_from_d22_mpa

    def plate_mpa(self, thickness_mm: float) -> float:
        return self.plate_to_19_mm_mpa if thickness_mm <= 19 else self.plate_over_19_mm_mpa


class SectionRow(Table):
    floors: Numbers
    size: Size
    hoops: Spaced
    steel: Shape | None = None

    @model_validator(mode="after")
    def _steel_fits(self) -> Self:
        if self.steel and (self.steel[0] >= self.size[1] or self.steel[1] >= self.size[0]):
            raise ValueError("the steel does not fit in the section. Write size as width x depth")
        return self


class ColumnRow(SectionRow):
    bars: Bars
    bars_per_face: Annotated[int, Field(ge=2)] | None = None

    @model_validator(mode="after")
    def _bars_fill_two_faces(self) -> Self:
        count = self.bars[0].count
        if count < 2 * (self.bars_per_face or 2) or count % 2:
            raise ValueError(f"{count} main bars cannot fill two equal faces. Count all of them")
        return self


class BeamRow(SectionRow):
    top: Bars
    bottom: Bars


class Slab(Table):
    thickness_mm: Thickness
    sides: Literal[1, 2] = 1


class Wall(Table):
    """The wall in a bay: what is left around its openings."""

    floors: Numbers | None = None
    bays: Numbers | None = None
    thickness_mm: Thickness
    bars: Spaced
    edge_bars: Bars | None = None
    wing_wall_m: Length = 0.0
    spandrel_m: Length = 0.0
    hanging_wall_m: Length = 0.0
    mullion_m: Length = 0.0
    mullion_position: Annotated[float, Field(gt=0, lt=1)] = 0.5
    mullion_axial_ratio: Annotated[float, Field(ge=0, le=0.6)] = 0.0


class Plane(Table):
    name: Name
    columns: Name | list[Name]
    beams: Name | list[Name]
    slab: Slab | None = None
    walls: list[Wall] = []
    is_surveyed: bool = False
    weight_share: Annotated[float, Field(gt=0, le=1)] | None = None


class Assumption(Table):
    en: Name
    ja: Name | None = None


class Building(Table):
    name: Name
    storey_heights_m: Annotated[list[Annotated[float, Field(ge=1, le=20)]], Field(min_length=1)]
    floor_weights_t: list[Annotated[float, Field(gt=0, le=50_000)]]
    bays_m: Annotated[list[Annotated[float, Field(ge=1, le=30)]], Field(min_length=1)]
    dwellings: str | list[str] | None = None
    azimuth_deg: Annotated[float, Field(ge=0, le=360)] | None = None
    base: Literal["fixed", "pinned"] = "fixed"
    concrete: list[ConcreteRow]
    steel: Steel = Steel()
    columns: dict[str, list[ColumnRow]]
    beams: dict[str, list[BeamRow]]
    planes: Annotated[list[Plane], Field(min_length=1)]
    assumed: dict[str, Name | Assumption] = {}

    @property
    def storeys(self) -> int:
        return len(self.storey_heights_m)

    def dwelling_at(self, floor: int, bay: int) -> str | None:
        """The dwelling behind a bay, both counted from 1."""
        if self.dwellings is None:
            return None
        from_right = len(self.bays_m) + 1 - bay
        pattern = _one_each(self.dwellings, len(self.bays_m))[bay - 1]
        return pattern.format(floor=floor, bay=bay, bay_from_right=from_right) or None

    def column_marks(self, plane: Plane) -> list[str]:
        return _one_each(plane.columns, len(self.bays_m) + 1)

    def beam_marks(self, plane: Plane) -> list[str]:
        return _one_each(plane.beams, len(self.bays_m))


def _one_each(marks: str | list[str], count: int) -> list[str]:
    return [marks] * count if isinstance(marks, str) else marks
