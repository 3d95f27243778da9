"""One plane's geometry and sections, by floor, bay and column line, each counted from 1.

A floor's slab is the top of its beams, and a floor's spandrel stands on that slab. The roof is
the floor above the last storey.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

from hibi.analytics.core.arrays import GRAVITY_M_S2
from hibi.analytics.core.building import sections
from hibi.analytics.core.building.description import Building, ConcreteRow, Plane, SectionRow, Wall
from hibi.analytics.core.members.section import Concrete, Section

Row = TypeVar("Row", bound=ConcreteRow | SectionRow)
SLAB_SHARE_OF_SPAN = 0.1  # Each side; wall building study, eq. 7.5.1-27


@dataclass(frozen=True)
class Elevation:
    building: Building
    plane: Plane

    @property
    def bays(self) -> range:
        return range(1, len(self.building.bays_m) + 1)

    @property
    def lines(self) -> range:
        return range(1, len(self.building.bays_m) + 2)

    def bays_beside(self, line: int) -> list[int]:
        return [bay for bay in (line - 1, line) if bay in self.bays]

    def line_x_m(self, line: int) -> float:
        return sum(self.building.bays_m[: line - 1])

    def slab_z_m(self, floor: int) -> float:
        return sum(self.building.storey_heights_m[: floor - 1])

    def axis_z_m(self, floor: int) -> float:
        """The centre line of a floor's beams; at the ground, the slab if there are none."""
        depths_m = [self.beam_depth_m(floor, bay) for bay in self.bays]
        return self.slab_z_m(floor) - sum(depths_m) / len(depths_m) / 2

    def wall(self, floor: int, bay: int) -> Wall | None:
        """Where several entries cover a bay, the last one holds."""
        if bay not in self.bays or not 1 <= floor <= self.building.storeys:
            return None
        for wall in reversed(self.plane.walls):
            if floor in (wall.floors or (floor,)) and bay in (wall.bays or (bay,)):
                return wall
        return None

    def mullion_x_m(self, floor: int, bay: int) -> float | None:
        wall = self.wall(floor, bay)
        if not wall or not wall.mullion_m:
            return None
        return self.line_x_m(bay) + wall.mullion_position * self.building.bays_m[bay - 1]

    def opening_z_m(self, floor: int, bay: int) -> tuple[float, float]:
        """The sill and the head of a bay's openings."""
        wall = self.wall(floor, bay)
        soffit_m = self.slab_z_m(floor + 1) - self.beam_depth_m(floor + 1, bay)
        if not wall:
            return self.slab_z_m(floor), soffit_m
        return self.slab_z_m(floor) + wall.spandrel_m, soffit_m - wall.hanging_wall_m

    def opening_x_m(self, floor: int, bay: int) -> tuple[float, float]:
        """The faces of a bay's two columns, or of their wing walls."""
        wall = self.wall(floor, bay)
        wing_m = wall.wing_wall_m if wall else 0.0
        left_m, right_m = (self.bare_column(floor, line).depth_mm / 2e3 for line in (bay, bay + 1))
        return self.line_x_m(bay) + left_m + wing_m, self.line_x_m(bay + 1) - right_m - wing_m

    def concrete(self, floor: int) -> Concrete:
        row = _row_for(self.building.concrete, floor)
        return Concrete(row.strength_mpa, row.unit_weight_kn_m3)

    def has_beam(self, floor: int, bay: int) -> bool:
        mark = self.building.beam_marks(self.plane)[bay - 1]
        return any(floor in row.floors for row in self.building.beams[mark])

    def beam_depth_m(self, floor: int, bay: int) -> float:
        if not self.has_beam(floor, bay):
            return 0.0
        mark = self.building.beam_marks(self.plane)[bay - 1]
        return _row_for(self.building.beams[mark], floor).size[1] / 1e3

    def bare_column(self, floor: int, line: int) -> Section:
        row = _row_for(
            self.building.columns[self.building.column_marks(self.plane)[line - 1]], floor
        )
        return sections.column_section(row, self.concrete(floor), self.building.steel)

    def column(self, floor: int, line: int) -> Section:
        """With its wing walls. The left one is on the high side, as the solver's signs need."""
        section = self.bare_column(floor, line)
        for bay, side in ((line - 1, 1), (line, -1)):
            if wall := self.wall(floor, bay):
                section = sections.with_wall(
                    section, wall, wall.wing_wall_m, side, self.building.steel
                )
        return section

    def bare_beam(self, floor: int, bay: int) -> Section:
        """With its slab. A beam is cast with the storey below it."""
        row = _row_for(self.building.beams[self.building.beam_marks(self.plane)[bay - 1]], floor)
        section = sections.beam_section(row, self.concrete(max(floor - 1, 1)), self.building.steel)
        if slab := self.plane.slab:
            overhang_mm = slab.sides * SLAB_SHARE_OF_SPAN * self.building.bays_m[bay - 1] * 1e3
            section = sections.with_slab(section, slab.thickness_mm, overhang_mm)
        return section

    def beam(self, floor: int, bay: int) -> Section:
        """With the spandrel that stands on it and the wall that hangs from it."""
        section, steel = self.bare_beam(floor, bay), self.building.steel
        if above := self.wall(floor, bay):
            section = sections.with_wall(section, above, above.spandrel_m, 1, steel)
        if below := self.wall(floor - 1, bay):
            section = sections.with_wall(section, below, below.hanging_wall_m, -1, steel)
        return section

    def column_gravity_n(self, floor: int, line: int) -> float:
        """The weight above, shared by tributary length."""
        bays_m = self.building.bays_m
        line_share = sum(bays_m[bay - 1] / 2 for bay in self.bays_beside(line)) / sum(bays_m)
        plane_share = self.plane.weight_share or 1 / len(self.building.planes)
        weight_n = sum(self.building.floor_weights_t[floor - 1 :]) * GRAVITY_M_S2 * 1e3
        return weight_n * plane_share * line_share


def _row_for(rows: Sequence[Row], floor: int) -> Row:
    return next(row for row in rows if floor in row.floors)
