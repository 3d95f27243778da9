"""A member with its springs condensed out.

Its deformations are the two end rotations of the flexible length against its chord, and its
extension. While the frame iterates, each spring stands in as a line, force = (deformation - slip)
/ flexibility. Only the slips change from one iteration to the next, so the matrix stays factorised.
"""

import numpy as np

from hibi.analytics.core.arrays import FloatArray, IntArray
from hibi.analytics.core.solver import hysteresis
from hibi.analytics.core.solver.compiled import Record, Records, helper, inlined
from hibi.analytics.core.solver.profile import add_entry

Triple = tuple[float, float, float]
START, END, SHEAR, AXIAL = range(4)

MEMBER = np.dtype(
    [
        # Sideways movement and rotation at each end, then lengthwise movement at each end
        ("equations", "u4", 6),
        ("sideways", "f8"),  # The chord's rotation for a unit of sideways movement
        ("per_length", "f8"),
        ("rigid", "f8", 2),  # As shares of the flexible length
        ("hinge", "f8", 2),  # Likewise, from the flexible length's start
        ("stiffness", "f8", 3),  # A symmetric 2 × 2: start, coupling, end
        ("trial", "f8", 3),
        ("deformation", "f8", 3),
        ("rate", "f8", 3),
        ("damping", "f8", 4),  # As the stiffness, then axial
        ("damping_force", "f8", 3),
        ("peak_drift", "f8"),
        ("flexibility", "f8", 3),  # Of the elastic length, less the flexural springs' share
    ]
)


@inlined
def deformations(member: Record, displacements: FloatArray) -> Triple:
    at = member.equations
    start, end = displacements[at[1]], displacements[at[3]]
    chord = member.sideways * (displacements[at[2]] - displacements[at[0]])
    chord -= member.rigid[0] * start + member.rigid[1] * end
    return start - chord, end - chord, displacements[at[5]] - displacements[at[4]]


@inlined
def add_forces(member: Record, loads: FloatArray, forces: Triple) -> None:
    """The transpose of `deformations`."""
    at, both = member.equations, forces[0] + forces[1]
    loads[at[0]] += member.sideways * both
    loads[at[1]] += forces[0] + member.rigid[0] * both
    loads[at[2]] -= member.sideways * both
    loads[at[3]] += forces[1] + member.rigid[1] * both
    loads[at[4]] -= forces[2]
    loads[at[5]] += forces[2]


@inlined
def times(matrix: FloatArray, start: float, end: float) -> tuple[float, float]:
    return matrix[0] * start + matrix[1] * end, matrix[1] * start + matrix[2] * end


@inlined
def _end_rotations(member: Record, start: float, end: float, shear: float) -> tuple[float, float]:
    """What the two flexural springs and the shear spring add to the end rotations."""
    common = member.hinge[0] * start + member.hinge[1] * end + member.per_length * shear
    return common - start - end, common


@inlined
def slip_forces(member: Record, springs: Records) -> Triple:
    """The forces that the slips relieve."""
    slips = _end_rotations(member, springs[START].slip, springs[END].slip, springs[SHEAR].slip)
    start, end = times(member.stiffness, slips[0], slips[1])
    return start, end, springs[AXIAL].slip / springs[AXIAL].flexibility


@inlined
def _mismatch(spring: Record, memory: Record, deformation: float) -> float:
    """Move the slip so that the line meets the spring here. Returns the slip's change."""
    spring.trial = deformation
    slip = deformation - spring.flexibility * hysteresis.force_at(spring, memory, deformation)
    change: float = slip - spring.slip
    spring.slip = slip
    return change


@helper
def iterate(
    members: Records, springs: Records, memories: Records, solution: FloatArray, loads: FloatArray
) -> tuple[float, int]:
    """Try a solution, and correct the loads for the next.

    Returns the largest gap between a spring's force and equilibrium, over its strength, and the
    member that has it.
    """
    worst, worst_member = 0.0, 0
    for index in range(len(members)):
        member, own, memory = members[index], springs[index], memories[index]
        first, last, shear, axial = own[START], own[END], own[SHEAR], own[AXIAL]
        start, end, extension = deformations(member, solution)
        member.trial[0], member.trial[1], member.trial[2] = start, end, extension
        slips = _end_rotations(member, first.slip, last.slip, shear.slip)
        moments = times(member.stiffness, start - slips[0], end - slips[1])
        both = moments[0] + moments[1]
        at_first = first.slip + first.flexibility * (member.hinge[0] * both - moments[0])
        at_last = last.slip + last.flexibility * (member.hinge[1] * both - moments[0])
        at_shear = shear.slip + shear.flexibility * member.per_length * both
        changes = (
            _mismatch(first, memory[START], at_first),
            _mismatch(last, memory[END], at_last),
            _mismatch(shear, memory[SHEAR], at_shear),
            _mismatch(axial, memory[AXIAL], extension),
        )
        relief = _end_rotations(member, changes[START], changes[END], changes[SHEAR])
        moments = times(member.stiffness, relief[0], relief[1])
        add_forces(member, loads, (moments[0], moments[1], changes[AXIAL] / axial.flexibility))
        gap = max(
            max(abs(changes[START]) * first.gap_scale, abs(changes[END]) * last.gap_scale),
            max(abs(changes[SHEAR]) * shear.gap_scale, abs(changes[AXIAL]) * axial.gap_scale),
        )
        if gap > worst:
            worst, worst_member = gap, index
    return worst, worst_member


@inlined
def commit(member: Record, springs: Records, memories: Records) -> float:
    """Accept the trial state. Returns the work done on the springs."""
    work = 0.0
    for slot in range(4):
        spring = springs[slot]
        before, travel = spring.force, spring.trial - spring.deformation
        hysteresis.commit(spring, memories[slot], spring.trial)
        work += (before + spring.force) * travel / 2
        # Expect the next step to go as far again along the same branch.
        spring.slip += (1 - spring.slope * spring.flexibility) * travel
    for k in range(3):
        member.deformation[k] = member.trial[k]
    member.peak_drift = max(member.peak_drift, max(abs(member.trial[0]), abs(member.trial[1])))
    return work


@helper
def restiffen(member: Record, springs: Records, memories: Records) -> None:
    """Lay each spring's line through its committed point, at the slope that its damage allows."""
    for slot in range(4):
        spring, memory = springs[slot], memories[slot]
        slope = hysteresis.steepest_slope(spring, memory)
        spring.flexibility, spring.gap_scale = 1 / slope, slope / memory.strength
        spring.slip = spring.deformation - spring.force / slope
    member.stiffness[0], member.stiffness[1], member.stiffness[2] = condensed(
        member, springs[START].flexibility, springs[END].flexibility, springs[SHEAR].flexibility
    )


@inlined
def condensed(member: Record, first: float, last: float, shear: float) -> Triple:
    """The bending stiffness, given the flexibilities of the three springs in series with it."""
    near, far = member.hinge[0], member.hinge[1]
    shared = shear * member.per_length**2
    start = member.flexibility[0] + first * (near - 1) ** 2 + last * (far - 1) ** 2 + shared
    coupling = member.flexibility[1] + first * (near - 1) * near + last * (far - 1) * far + shared
    end = member.flexibility[2] + first * near**2 + last * far**2 + shared
    determinant = start * end - coupling**2
    return end / determinant, -coupling / determinant, start / determinant


@helper
def assemble(
    member: Record, bending: Triple, axial: float, matrix: FloatArray, diagonals: IntArray
) -> None:
    sway, near, far = member.sideways, member.rigid[0], member.rigid[1]
    start, end = (sway, 1 + near, -sway, far), (sway, near, -sway, 1 + far)
    at = member.equations
    for i in range(4):
        start_moment = bending[0] * start[i] + bending[1] * end[i]
        end_moment = bending[1] * start[i] + bending[2] * end[i]
        for j in range(4):
            value = start_moment * start[j] + end_moment * end[j]
            add_entry(matrix, diagonals, int(at[i]), int(at[j]), value)
    for i in range(4, 6):
        for j in range(4, 6):
            add_entry(matrix, diagonals, int(at[i]), int(at[j]), axial if i == j else -axial)
