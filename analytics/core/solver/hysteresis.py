"""Piecewise-linear springs.

A spring remembers the straight branch that it is on and how far that branch runs, so most calls
are one comparison and one product. Side 0 is positive and side 1 negative, both in magnitudes.
"""

from itertools import pairwise

import numpy as np

from hibi.analytics.core.solver.compiled import Record, helper, inlined
from hibi.analytics.core.solver.frame import Rule, Skeleton, Spring

SEGMENTS = 5
ENDLESS = 1e30
TAKEDA_EXPONENT = 0.4
LEAST_STIFFNESS_RATIO = 1e-3
RETRACING, ORIGIN_ORIENTED, TAKEDA = (
    int(rule) for rule in (Rule.RETRACING, Rule.ORIGIN_ORIENTED, Rule.TAKEDA)
)

SPRING = np.dtype(
    [
        # The committed point and its branch
        ("deformation", "f8"),
        ("force", "f8"),
        ("slope", "f8"),
        ("low", "f8"),
        ("high", "f8"),
        ("one_way", "f8"),  # +1 or -1 if turning back leaves the branch, else 0
        # The line that stands in for the spring while the frame iterates
        ("flexibility", "f8"),
        ("slip", "f8"),
        ("trial", "f8"),
        ("gap_scale", "f8"),  # Turns a change of slip into a force, as a share of the strength
    ]
)
MEMORY = np.dtype(
    [
        ("rule", "i8"),
        ("stiffness", "f8"),
        ("strength", "f8"),
        ("peak_deformation", "f8", 2),
        ("peak_force", "f8", 2),
        ("unloading", "f8", 2),
        ("reloading_from", "f8", 2),
        ("segment_end", "f8", (2, SEGMENTS)),
        ("segment_slope", "f8", (2, SEGMENTS)),
        ("segment_intercept", "f8", (2, SEGMENTS)),
    ]
)


def unloaded(spring: Spring) -> tuple[tuple[object, ...], tuple[object, ...]]:
    """The SPRING and MEMORY records of a spring that has never moved."""
    stiffness = spring.stiffness
    ends, slopes, intercepts = zip(
        _segments(spring.positive, stiffness), _segments(spring.negative, stiffness), strict=True
    )
    limits = (ends[0][0], ends[1][0])
    strength = min(spring.positive.strength, spring.negative.strength)
    return (
        (0, 0, stiffness, -limits[1], limits[0], 0, 1 / stiffness, 0, 0, stiffness / strength),
        (
            *(spring.rule, stiffness, strength, limits, [stiffness * limit for limit in limits]),
            *((stiffness, stiffness), (0, 0), ends, slopes, intercepts),
        ),
    )


def _segments(skeleton: Skeleton, stiffness: float) -> tuple[list[float], ...]:
    points = [(0.0, 0.0), *skeleton.corners]
    slopes = [(f1 - f0) / (d1 - d0) for (d0, f0), (d1, f1) in pairwise(points)]
    slopes.append(stiffness * (skeleton.final_slope_ratio if skeleton.corners else 1))
    intercepts = [f - slope * d for (d, f), slope in zip(points, slopes, strict=True)]
    ends = [d for d, _ in skeleton.corners] + [ENDLESS]
    return tuple(row + row[-1:] * (SEGMENTS - len(row)) for row in (ends, slopes, intercepts))


@inlined
def force_at(spring: Record, memory: Record, deformation: float) -> float:
    """The force on moving straight from the committed point."""
    force: float = spring.force + spring.slope * (deformation - spring.deformation)
    if not spring.low <= deformation <= spring.high:
        force = _follow(spring, memory, deformation, False)
    return force


@inlined
def commit(spring: Record, memory: Record, deformation: float) -> None:
    if spring.low <= deformation <= spring.high:
        spring.force += spring.slope * (deformation - spring.deformation)
    else:
        spring.force = _follow(spring, memory, deformation, True)
    spring.deformation = deformation
    spring.low = deformation if spring.one_way > 0 else spring.low
    spring.high = deformation if spring.one_way < 0 else spring.high


@helper
def steepest_slope(spring: Record, memory: Record) -> float:
    """No branch is steeper, so iterating with this stiffness never overshoots."""
    remember_peak(spring, memory)
    least = LEAST_STIFFNESS_RATIO * memory.stiffness
    slope: float = max(memory.unloading[0], memory.unloading[1], least)
    return slope


@helper
def remember_peak(spring: Record, memory: Record) -> None:
    """Catch up with a new peak. Left until it matters, since it costs a power."""
    side = 0 if spring.deformation > 0 else 1
    deformation, force = abs(spring.deformation), abs(spring.force)
    if deformation <= memory.peak_deformation[side]:
        return
    memory.peak_deformation[side], memory.peak_force[side] = deformation, force
    if memory.rule == ORIGIN_ORIENTED:
        memory.unloading[side] = force / deformation
    elif memory.rule == TAKEDA:
        # Towards the other side's cracking point, and after yield ever more softly.
        cracking = memory.segment_end[1 - side, 0]
        reach = min(deformation, memory.segment_end[side, 1])
        height = memory.segment_intercept[side, 1] + memory.segment_slope[side, 1] * reach
        slope = (height + memory.stiffness * cracking) / (reach + cracking)
        if deformation > reach:
            slope *= (reach / deformation) ** TAKEDA_EXPONENT
        memory.unloading[side] = max(slope, force / deformation)


@helper
def _follow(spring: Record, memory: Record, deformation: float, adopts: bool) -> float:
    """The force off the current branch. With `adopts`, the branch reached becomes current."""
    remember_peak(spring, memory)
    has_loops = memory.rule > ORIGIN_ORIENTED
    sign = 1.0 if deformation > (spring.deformation if has_loops else 0.0) else -1.0
    side, reach = (0 if sign > 0 else 1), sign * deformation
    peak = memory.peak_deformation[side]
    start, one_way = 0.0, sign

    if memory.rule == RETRACING or reach >= peak:
        segment = 0
        while segment < SEGMENTS - 1 and reach > memory.segment_end[side, segment]:
            start = memory.segment_end[side, segment]
            segment += 1
        slope, end = memory.segment_slope[side, segment], memory.segment_end[side, segment]
        force = memory.segment_intercept[side, segment] + slope * reach
        one_way = 0.0 if memory.rule == RETRACING else sign
    elif memory.rule == ORIGIN_ORIENTED:
        slope, end, one_way = memory.unloading[side], peak, 0.0
        force = slope * reach
    else:
        force, slope, end = _inside_loop(spring, memory, sign, reach)

    if adopts:
        if has_loops and sign * spring.force < 0:
            zero = sign * (spring.deformation - spring.force / memory.unloading[1 - side])
            memory.reloading_from[side] = zero
        spring.slope, spring.one_way = slope, one_way
        spring.low, spring.high = (start, end) if sign > 0 else (-end, -start)
    return float(sign * force)


@inlined
def _inside_loop(
    spring: Record, memory: Record, sign: float, reach: float
) -> tuple[float, float, float]:
    """Force, slope and the branch's end, mirrored so that the spring moves forwards."""
    side = 0 if sign > 0 else 1
    origin, origin_force = sign * spring.deformation, sign * spring.force
    peak, peak_force = memory.peak_deformation[side], memory.peak_force[side]
    zero = memory.reloading_from[side]
    if origin_force < 0:
        slope = memory.unloading[1 - side]
        zero = origin - origin_force / slope
        if reach <= zero:
            return slope * (reach - zero), slope, zero
    reloading = peak_force / (peak - zero)
    slope = memory.unloading[side]
    if origin_force >= 0 and slope > reloading:
        # After a partial unloading, climb back until the reloading line is met.
        meeting = (slope * origin - origin_force - reloading * zero) / (slope - reloading)
        if reach < meeting:
            return origin_force + slope * (reach - origin), slope, min(meeting, peak)
    return reloading * (reach - zero), reloading, peak
