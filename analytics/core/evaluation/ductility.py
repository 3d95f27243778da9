"""Drifts, the ductility index F, and the strength contribution α of the JBDPA standard.

Equation numbers are its summary's, with the misprints mended. The caps on a column's drift are not
in that summary, and were not checked against the printed standard.
"""

from dataclasses import dataclass
from math import sqrt
from typing import Literal

import numpy as np

from hibi.analytics.core.evaluation.uprights import EXTREMELY_SHORT, Upright

R30, R50, R150, R250, R500 = (1 / n for n in (30, 50, 150, 250, 500))
BRITTLE_F, YIELD_F, MOST_F = 0.8, 1.27, 3.2
CLOSE_HOOPS_MM = 100.0

MemberClass = Literal[
    "column", "short_column", "wall", "brace",
    "flexural_column", "shear_column", "brittle_column", "flexural_wall", "shear_wall",
    "flexural_beam_column", "shear_beam_column", "rotating_wall",
]  # fmt: skip


@dataclass(frozen=True)
class Rating:
    """What a member gives its storey."""

    upright: Upright
    member_class: MemberClass
    strength_n: float
    f_index: float
    flexural_n: float | None = None
    shear_n: float | None = None
    yield_drift: float | None = None
    """R_my of a column. Any other member reaches its strength at 1/250."""
    can_drop_its_load: bool = False

    def contribution(self, f_index: float) -> float:
        """α at the drift where members of this F fail (Table 2-3)."""
        if f_index > self.f_index:
            return 0.0
        if f_index == self.f_index or f_index >= YIELD_F:
            return 1.0
        share = mobilised_share(drift_at(f_index), self.yield_drift or R250)
        if self.yield_drift and self.flexural_n and self.strength_n:
            share *= self.flexural_n / self.strength_n
        return min(share, 1.0)


def mobilised_share(drift: float, yield_drift: float) -> float:
    return min(0.3 + 0.7 * drift / yield_drift, 1.0)


def drift_at(f_index: float) -> float:
    """Up to yield."""
    return float(np.interp(f_index, (BRITTLE_F, 1, YIELD_F), (R500, R250, R150)))


def f_index_at(drift: float) -> float:
    """Eqs. 14 to 16."""
    if drift < R150:
        return 1 + 0.27 * (drift - R250) / (R150 - R250)
    ductility = drift / R150
    return min(max(sqrt(2 * ductility - 1) / (0.75 * (1 + 0.05 * ductility)), YIELD_F), MOST_F)


def wall_f_index(margin: float, has_two_columns: bool) -> float:
    """Eq. 13, from Q_su / Q_mu."""
    return float(np.interp(margin, (1, 1.3), (1, 2 if has_two_columns else 1.5)))


def column_yield_drift(slenderness: float) -> float:
    """cR_my, from h₀/D."""
    return float(np.interp(slenderness, (EXTREMELY_SHORT, 3), (R250, R150)))


def axial_limits(hoop_spacing_mm: float) -> tuple[float, float]:
    """The axial ratios at which a column starts to lose ductility, and has none left."""
    return (0.25, 0.5) if hoop_spacing_mm <= CLOSE_HOOPS_MM else (0.2, 0.4)


def axial_drift_cap(axial_ratio: float, hoop_spacing_mm: float) -> float:
    return float(
        R30 * (R250 / R30) ** np.interp(axial_ratio, axial_limits(hoop_spacing_mm), (0, 1))
    )
