"""What the solver takes: plane frames tied by rigid floors, in kN, m and t."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from math import inf

Point = tuple[float, float]
COLLAPSE_DRIFT_RAD = 0.1


class Rule(IntEnum):
    """How a spring unloads and reloads."""

    RETRACING = 0
    """Back down its skeleton, with no loop."""
    ORIGIN_ORIENTED = 1
    """Straight to the origin, and straight out to the other side's peak."""
    TAKEDA = 2
    """Ever more softly as damage grows, then towards the other side's peak."""
    PEAK_ORIENTED = 3
    """At the initial stiffness, then towards the other side's peak (Clough)."""
    BILINEAR = 4
    """At the initial stiffness, until it yields the other way. One corner, alike on both sides."""


@dataclass(frozen=True)
class Skeleton:
    """One side of a spring's envelope, in magnitudes.

    The corners are (deformation, force): cracking, strength, and up to two more. The first lies
    on the spring's initial stiffness. With no corners the side stays elastic.
    """

    corners: tuple[Point, ...] = ()
    final_slope_ratio: float = 0.0

    @property
    def strength(self) -> float:
        return max((force for _, force in self.corners), default=inf)


@dataclass(frozen=True)
class Spring:
    stiffness: float
    positive: Skeleton = Skeleton()
    negative: Skeleton = Skeleton()
    rule: Rule = Rule.RETRACING

    @property
    def strength(self) -> float:
        return min(self.positive.strength, self.negative.strength)


@dataclass(frozen=True)
class Node:
    """A joint. All nodes of a level sway together; level 0 is the ground."""

    x_m: float
    z_m: float
    level: int
    holds_vertical: bool = False
    holds_rotation: bool = False


@dataclass(frozen=True)
class Member:
    """Two rigid zones and a flexible length, running upwards or to the right.

    The flexural springs sit at the critical sections, `hinge_offsets_m` in from the rigid zones.
    They add only their inelastic rotation to that of the elastic length. A positive moment sags a
    beam and stretches a column's right face. The shear spring deforms in metres across the
    member, and the axial spring in metres of extension from the state under gravity.
    """

    nodes: tuple[int, int]
    flexural_rigidity_kn_m2: float
    flexure: tuple[Spring, Spring]
    shear: Spring
    axial: Spring
    rigid_zones_m: tuple[float, float] = (0.0, 0.0)
    hinge_offsets_m: tuple[float, float] = (0.0, 0.0)
    is_damped: bool = True
    """A damper or an isolator has its loops, and no viscous damping besides."""


@dataclass(frozen=True)
class Frame:
    nodes: tuple[Node, ...]
    members: tuple[Member, ...]
    floor_masses_t: tuple[float, ...]
    """The mass at the top of each storey, lowest first."""
    storey_heights_m: tuple[float, ...]
    damping_period_s: float | None = None
    """At which the damping has its given value; the first period by default."""
    is_isolated: bool = False
    """The lowest storey is one of isolators, which results leave out."""

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """A sweep looks its frames up again and again, and hashing one takes milliseconds."""
        return hash((self.nodes, self.members, self.floor_masses_t, self.storey_heights_m))
