"""A bonded anchor in short-term tension, in N, mm and MPa (wall building study, 7.6.4)."""

from collections.abc import Sequence
from math import pi, prod, sqrt

BOND_FACTOR = 2 / 3
# Mean bond stress in concrete of 21 MPa (Table 7.6.4-2)
ADHESIVES_MPA = {"organic-capsule": 10.0, "inorganic-capsule": 5.0, "injected": 7.0}
LIGHTWEIGHT_FACTOR = 0.8


def cone_strength_n(concrete_mpa: float, cone_area_mm2: float) -> float:
    """Eq. 7.6.4-3"""
    return 0.23 * sqrt(concrete_mpa) * cone_area_mm2


def cone_area_mm2(
    embedment_mm: float, count: int, pitch_mm: float, web_mm: float, slab_mm: float
) -> float:
    """For each of a row across a wall, whose cones meet a slab and then the web (eq. 7.6.4-5)."""
    row_mm, below_mm = (count - 1) * pitch_mm, max(embedment_mm - slab_mm, 0)
    area_mm2 = pi * embedment_mm**2 + 2 * embedment_mm * row_mm
    along_mm = sqrt(max(below_mm**2 - (web_mm / 2) ** 2, 0))
    if along_mm > row_mm / 2:
        across_mm = sqrt(below_mm**2 - (row_mm / 2) ** 2)
        area_mm2 -= 2 * (along_mm - row_mm / 2) * (across_mm - web_mm / 2)
    return min(area_mm2 / count, pi * embedment_mm**2)


def mean_bond_mpa(adhesive: str, concrete_mpa: float, is_lightweight: bool) -> float:
    factor = LIGHTWEIGHT_FACTOR if is_lightweight else 1
    return factor * ADHESIVES_MPA[adhesive] * sqrt(concrete_mpa / 21)


def bond_strength_n(
    diameter_mm: float, embedment_mm: float, bond_mpa: float, clearances_mm: Sequence[float]
) -> float:
    """Eqs. 7.6.4-4, 6 and 7. A clearance is an edge distance, or half of a pitch."""
    reach_mm = min(embedment_mm, 10 * diameter_mm)
    crowding = prod(0.5 * min(c / reach_mm, 1) + 0.5 for c in sorted(clearances_mm)[:3])
    return BOND_FACTOR * crowding * bond_mpa * pi * diameter_mm * (embedment_mm - 2 * diameter_mm)
