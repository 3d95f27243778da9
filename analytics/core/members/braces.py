"""A framed steel brace of two diagonals, in N, mm and MPa."""

from math import pi, sqrt

from hibi.analytics.core.members.section import STEEL_MODULUS_MPA


def buckling_stress_mpa(yield_mpa: float, slenderness: float) -> float:
    """Johnson's parabola down to 0.6 of the yield stress, and Euler's curve from there."""
    share = (slenderness / (pi * sqrt(STEEL_MODULUS_MPA / (0.6 * yield_mpa)))) ** 2
    return yield_mpa * (1 - 0.4 * share if share <= 1 else 0.6 / share)


def brace_strength_n(area_mm2: float, yield_mpa: float, slenderness: float, cosine: float) -> float:
    """One diagonal yields as the other buckles."""
    return area_mm2 * (yield_mpa + buckling_stress_mpa(yield_mpa, slenderness)) * cosine


def brace_stiffness_n_mm(area_mm2: float, length_mm: float, cosine: float) -> float:
    return 2 * STEEL_MODULUS_MPA * area_mm2 * cosine**2 / length_mm
