"""Derive the frame, its rigid zones and its springs from a building's description."""

from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from math import hypot
from typing import Literal

from hibi.analytics.core.building import sections
from hibi.analytics.core.building.description import Building
from hibi.analytics.core.building.elevation import Elevation
from hibi.analytics.core.members import springs
from hibi.analytics.core.members.section import Section
from hibi.analytics.core.members.springs import MemberType, Span, StrengthLoss
from hibi.analytics.core.solver.frame import Frame, Member, Node, Spring
from hibi.errors import RefusedError

RigidZones = Literal["face", "quarter-depth"]
WallType = Literal["wing_wall", "spandrel", "mullion"]
LEAST_CLEAR_M = 0.1


@dataclass(frozen=True)
class ModelOptions:
    rigid_zones: RigidZones = "face"
    """To the face of the adjoining members and walls, or a quarter of the depth short of it."""
    has_strength_loss: bool = False


@dataclass(frozen=True)
class Label:
    """Where a member is, in the building's own terms."""

    name: str
    member_type: MemberType
    plane: str
    floor: int
    dwelling: str | None

    @property
    def ends(self) -> tuple[str, str]:
        return ("left", "right") if self.member_type == "beam" else ("bottom", "top")


@dataclass(frozen=True)
class WallPanel:
    """A piece of a dwelling's surveyed wall, net of rigid zones, that drifts with one member."""

    member: int
    wall_type: WallType
    floor: int
    bay: int
    dwelling: str
    area_m2: float


@dataclass(frozen=True)
class Model:
    frame: Frame
    labels: tuple[Label, ...]
    panels: tuple[WallPanel, ...]

    def fails_in_shear_first(self, index: int) -> bool:
        """Whether a member reaches its shear strength before both of its ends have yielded."""
        member = self.frame.members[index]
        start, end = (self.frame.nodes[node] for node in member.nodes)
        clear_m = hypot(end.x_m - start.x_m, end.z_m - start.z_m)
        clear_m -= sum(member.rigid_zones_m) + sum(member.hinge_offsets_m)
        return member.shear.strength < sum(hinge.strength for hinge in member.flexure) / clear_m


def derive_model(building: Building, options: ModelOptions) -> Model:
    draft = _Draft(options, is_pinned=building.base == "pinned")
    for plane in building.planes:
        elevation = Elevation(building, plane)
        for floor in range(1, building.storeys + 2):
            for bay in elevation.bays:
                if elevation.has_beam(floor, bay):
                    _add_beam(draft, elevation, floor, bay)
            if floor <= building.storeys:
                for line in elevation.lines:
                    _add_column(draft, elevation, floor, line)
                for bay in elevation.bays:
                    _check_openings(elevation, floor, bay)
                    _add_mullion(draft, elevation, floor, bay)
    frame = Frame(
        tuple(draft.nodes),
        tuple(draft.members),
        tuple(building.floor_weights_t),
        tuple(building.storey_heights_m),
    )
    return Model(frame, tuple(draft.labels), tuple(draft.panels))


@dataclass
class _Draft:
    options: ModelOptions
    is_pinned: bool
    nodes: list[Node] = field(default_factory=list)
    members: list[Member] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    panels: list[WallPanel] = field(default_factory=list)
    node_numbers: dict[tuple[str, int, float], int] = field(default_factory=dict)

    def node(self, elevation: Elevation, floor: int, x_m: float, bay: int | None = None) -> int:
        """A joint on a column line or, given its bay, under or over a mullion."""
        key = (elevation.plane.name, floor, round(x_m, 6))
        if key not in self.node_numbers:
            is_held = floor == 1 and (bay is None or not elevation.has_beam(1, bay))
            holds_rotation = is_held and not (self.is_pinned and bay is None)
            self.node_numbers[key] = len(self.nodes)
            self.nodes.append(
                Node(x_m, elevation.axis_z_m(floor), floor - 1, is_held, holds_rotation)
            )
        return self.node_numbers[key]

    def add(
        self,
        label: Label,
        nodes: tuple[int, int],
        faces_m: tuple[float, float],
        section: Section,
        axial_n: float = 0.0,
        bare_section: Section | None = None,
        is_pinned: bool = False,
    ) -> None:
        """Add a member whose critical sections lie at `faces_m` along its own axis."""
        start_m, end_m = (
            self.nodes[n].x_m if label.member_type == "beam" else self.nodes[n].z_m for n in nodes
        )
        to_faces_m = (max(faces_m[0] - start_m, 0.0), max(end_m - faces_m[1], 0.0))
        clear_m = end_m - start_m - sum(to_faces_m)
        if clear_m < LEAST_CLEAR_M:
            raise RefusedError(
                f"planes.walls: the walls and sections around {label.name} leave it a clear "
                f"length of {clear_m:.2f} m. Shorten them, or check bays_m and storey_heights_m."
            )
        relief_m = section.depth_mm / 4e3 if self.options.rigid_zones == "quarter-depth" else 0.0
        offsets_m = (min(relief_m, to_faces_m[0]), min(relief_m, to_faces_m[1]))
        flexible_mm = (clear_m + sum(offsets_m)) * 1e3
        span = Span(
            label.member_type, section, clear_m * 1e3, flexible_mm, axial_n, bare_section, is_pinned
        )
        # A column's joints shorten with it; a mullion ends in walls far longer than itself.
        axial_mm = flexible_mm if label.member_type == "mullion" else (end_m - start_m) * 1e3
        try:
            flexure, shear, axial = _springs(span, axial_mm, self.options.has_strength_loss)
        except RefusedError as error:
            raise RefusedError(
                f"floor_weights_t: at {label.name}, {error}. Check the weights and the section."
            ) from None
        self.labels.append(label)
        self.members.append(
            Member(
                nodes,
                _rigidity_kn_m2(section),
                (flexure, flexure),
                shear,
                axial,
                (to_faces_m[0] - offsets_m[0], to_faces_m[1] - offsets_m[1]),
                offsets_m,
            )
        )

    def add_link(self, label: Label, nodes: tuple[int, int], section: Section) -> None:
        """A piece of beam with wall over or under all of it: part of a joint, and so elastic."""
        length_m = self.nodes[nodes[1]].x_m - self.nodes[nodes[0]].x_m
        flexible_m = min(length_m, LEAST_CLEAR_M)
        span = Span("beam", section, flexible_m * 1e3, flexible_m * 1e3)
        flexure, shear, axial = (
            Spring(each.stiffness) for each in _springs(span, span.clear_mm, False)
        )
        zones_m = ((length_m - flexible_m) / 2, (length_m - flexible_m) / 2)
        self.labels.append(label)
        self.members.append(
            Member(nodes, _rigidity_kn_m2(section), (flexure, flexure), shear, axial, zones_m)
        )

    def add_panel(
        self, elevation: Elevation, wall_type: WallType, floor: int, bay: int, area_m2: float
    ) -> None:
        """Give the member added last a piece of wall, if a survey would see it."""
        dwelling = elevation.building.dwelling_at(floor, bay)
        if elevation.plane.is_surveyed and dwelling and area_m2 > 0:
            self.panels.append(
                WallPanel(len(self.members) - 1, wall_type, floor, bay, dwelling, area_m2)
            )


def _rigidity_kn_m2(section: Section) -> float:
    return section.concrete.modulus_mpa * section.inertia_mm4 / 1e9


@lru_cache(maxsize=4096)
def _springs(span: Span, axial_mm: float, has_strength_loss: bool) -> tuple[Spring, Spring, Spring]:
    loss = StrengthLoss() if has_strength_loss else None
    return (
        springs.flexural_spring(span, loss),
        springs.shear_spring(span, loss),
        springs.axial_spring(span, axial_mm),
    )


def _label(
    elevation: Elevation, member_type: MemberType, floor: int, place: str, bay: int | None
) -> Label:
    building, plane = elevation.building, elevation.plane.name
    dwelling = building.dwelling_at(floor, bay) if bay and floor <= building.storeys else None
    return Label(f"{plane} {floor}F {member_type} {place}", member_type, plane, floor, dwelling)


def _add_column(draft: _Draft, elevation: Elevation, floor: int, line: int) -> None:
    x_m = elevation.line_x_m(line)
    openings = [elevation.opening_z_m(floor, bay) for bay in elevation.bays_beside(line)]
    sill_m, head_m = max(sill for sill, _ in openings), min(head for _, head in openings)
    has_footing_beam = any(elevation.has_beam(1, bay) for bay in elevation.bays_beside(line))
    draft.add(
        _label(elevation, "column", floor, str(line), None),
        (draft.node(elevation, floor, x_m), draft.node(elevation, floor + 1, x_m)),
        (sill_m, head_m),
        elevation.column(floor, line),
        elevation.column_gravity_n(floor, line),
        elevation.bare_column(floor, line),
        is_pinned=draft.is_pinned and floor == 1 and not has_footing_beam,
    )
    for bay in elevation.bays_beside(line):
        if wall := elevation.wall(floor, bay):
            draft.add_panel(
                elevation, "wing_wall", floor, bay, wall.wing_wall_m * (head_m - sill_m)
            )


def _check_openings(elevation: Elevation, floor: int, bay: int) -> None:
    left_m, right_m = elevation.opening_x_m(floor, bay)
    wall, x_m = elevation.wall(floor, bay), elevation.mullion_x_m(floor, bay)
    width_m = right_m - left_m
    if wall and x_m is not None:
        width_m = min(x_m - left_m, right_m - x_m) - wall.mullion_m / 2
    if width_m < LEAST_CLEAR_M:
        raise RefusedError(
            f"planes.walls: the walls and columns in bay {bay} of {elevation.plane.name} {floor}F "
            f"leave an opening {width_m:.2f} m wide. Shorten them, or check bays_m."
        )


def _add_mullion(draft: _Draft, elevation: Elevation, floor: int, bay: int) -> None:
    wall, x_m = elevation.wall(floor, bay), elevation.mullion_x_m(floor, bay)
    if wall is None or x_m is None:
        return
    section = sections.mullion_section(wall, elevation.concrete(floor), elevation.building.steel)
    sill_m, head_m = elevation.opening_z_m(floor, bay)
    draft.add(
        _label(elevation, "mullion", floor, str(bay), bay),
        (draft.node(elevation, floor, x_m, bay), draft.node(elevation, floor + 1, x_m, bay)),
        (sill_m, head_m),
        section,
        wall.mullion_axial_ratio * section.concrete.strength_mpa * section.web_area_mm2,
    )
    draft.add_panel(elevation, "mullion", floor, bay, wall.mullion_m * (head_m - sill_m))


def _add_beam(draft: _Draft, elevation: Elevation, floor: int, bay: int) -> None:
    """One member from each joint to the next: the mullions above and below divide the beam."""
    storeys = [s for s in (floor - 1, floor) if 1 <= s <= elevation.building.storeys]
    openings = [elevation.opening_x_m(storey, bay) for storey in storeys]
    half_widths_m: dict[float, float] = {}
    for storey in storeys:
        wall, x_m = elevation.wall(storey, bay), elevation.mullion_x_m(storey, bay)
        if wall and x_m is not None:
            half_widths_m[x_m] = max(half_widths_m.get(x_m, 0.0), wall.mullion_m / 2)
    # Each joint, with the faces to its left and to its right.
    first = draft.node(elevation, floor, elevation.line_x_m(bay))
    last = draft.node(elevation, floor, elevation.line_x_m(bay + 1))
    from_m, to_m = max(left for left, _ in openings), min(right for _, right in openings)
    joints = [
        (first, from_m, from_m),
        *(
            (
                draft.node(elevation, floor, x_m, bay),
                min(x_m - half_m, to_m),
                max(x_m + half_m, from_m),
            )
            for x_m, half_m in sorted(half_widths_m.items())
        ),
        (last, to_m, to_m),
    ]
    section, bare = elevation.beam(floor, bay), elevation.bare_beam(floor, bay)
    above, below = elevation.wall(floor, bay), elevation.wall(floor - 1, bay)
    for index, ((start, _, left_m), (end, right_m, _)) in enumerate(pairwise(joints)):
        place = f"{bay}{'abc'[index]}" if half_widths_m else str(bay)
        label = _label(elevation, "beam", floor, place, bay)
        if right_m - left_m < LEAST_CLEAR_M:
            draft.add_link(label, (start, end), section)
            continue
        bare_section = None if section == bare else bare
        draft.add(label, (start, end), (left_m, right_m), section, bare_section=bare_section)
        if above:
            draft.add_panel(
                elevation, "spandrel", floor, bay, above.spandrel_m * (right_m - left_m)
            )
        if below:
            area_m2 = below.hanging_wall_m * (right_m - left_m)
            draft.add_panel(elevation, "spandrel", floor - 1, bay, area_m2)
