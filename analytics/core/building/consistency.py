"""What the keys of a building file must agree on."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from hibi.analytics.core.building.description import Building, ConcreteRow, Plane, SectionRow
from hibi.analytics.core.building.wall_tables import PierRow

FRAME_KEYS = ("columns", "walls", "column_details", "shear_walls", "jackets", "braces", "dampers")


def inconsistencies(building: Building) -> Iterator[str]:
    storeys = building.storeys
    if len(building.floor_weights_t) != storeys:
        yield f"floor_weights_t: give {storeys} weights, one for the top of each storey"
    yield from _coverage("concrete", building.concrete, range(1, storeys + 1), storeys)
    for mark, columns in building.columns.items():
        yield from _coverage(f"columns.{mark}", columns, range(1, storeys + 1), storeys)
    for mark, beams in building.beams.items():
        yield from _coverage(f"beams.{mark}", beams, range(2, storeys + 2), storeys + 1)
    for mark, piers in building.piers.items():
        yield from _coverage(f"piers.{mark}", piers, range(1, storeys + 1), storeys)
    if max(building.evaluation.inspected_floors or [0]) > storeys:
        yield f"evaluation.inspected_floors: there are only {storeys} floors"
    if building.pin_columns != "none" and not any(plane.piers for plane in building.planes):
        yield "pin_columns: these hold planes of piers, and there is none"
    yield from _dwelling_problems(building)
    yield from _plane_set_problems(building)
    for number, plane in enumerate(building.planes, 1):
        own = _pier_problems if plane.piers else _frame_problems
        for problem in (*own(building, plane), *_range_problems(building, plane)):
            yield f"planes[{number}].{problem}"


def _frame_problems(building: Building, plane: Plane) -> Iterator[str]:
    if not (bays := len(building.bays_m)):
        yield "piers: give these, or bays_m and this plane's columns and beams"
        return
    for key, marks, schedule, count in (
        ("columns", building.column_marks(plane), building.columns, bays + 1),
        ("beams", building.beam_marks(plane), building.beams, bays),
    ):
        if len(marks) != count:
            yield f"{key}: give one mark, or a list of {count}"
        for mark in sorted(set(marks) - set(schedule)):
            yield f'{key}: "{mark}" is not in [{key}]'
    if plane.pins or plane.pierced_as == "piers" or (plane.slab and plane.slab.bars):
        yield "piers: pins, pierced_as and a slab's bars are for a plane of piers"
    for floor in range(1, building.storeys + 1):
        walled = {b + 1 for b in range(bays) for w in plane.shear_walls if w.is_at(floor, b + 1)}
        for index, opening in enumerate(plane.openings, 1):
            if opening.is_on(floor) and opening.bay not in walled:
                yield f"openings[{index}]: give the bay and floors of one of shear_walls"
        for index, brace in enumerate(plane.braces, 1):
            if any(brace.is_at(floor, bay) for bay in walled):
                yield f"braces[{index}]: a shear wall fills that bay"


def _pier_problems(building: Building, plane: Plane) -> Iterator[str]:
    for key in (*FRAME_KEYS, "is_surveyed"):
        if getattr(plane, key):
            yield f"{key}: a plane of piers cannot have this"
    pins = plane.pins or []
    flanges = [flange for pier in plane.piers for flange in pier.flanges]
    beams = {plane.beams} if isinstance(plane.beams, str) else set(plane.beams)
    marks = {each.mark for group in (plane.piers, flanges, pins) for each in group}
    for key, used, schedule in (
        ("piers", marks, building.piers),
        ("beams", beams | {pin.beams for pin in pins}, building.beams),
    ):
        for mark in sorted(used - set(schedule)):
            yield f'{key}: "{mark}" is not in [{key}]'
    if building.pin_columns == "elastic-plastic" and not pins:
        yield "pins: elastic-plastic pin columns need these, one for each end"
    if isinstance(plane.beams, list) and (
        beams or (plane.pierced_as == "piers" and plane.openings)
    ):
        yield "beams: give one mark for the beams between piers and over openings"
    if marks - set(building.piers):
        return
    lengths_m = [[row.size[1] / 1e3 for row in building.piers[p.mark]] for p in plane.piers]
    for index, (pier, own_m) in enumerate(zip(plane.piers, lengths_m, strict=True), 1):
        if pier.axial_kn and len(pier.axial_kn) != building.storeys:
            yield f"piers[{index}].axial_kn: give {building.storeys} forces, lowest first"
        if len(set(own_m)) > 1:
            yield f"piers[{index}].mark: {pier.mark} must be as long on every floor"
        if any(flange.at_m > max(own_m, default=0) + 1e-6 for flange in pier.flanges):
            yield f"piers[{index}].flanges: at_m is from the pier's left end, and within it"
    for index, (pier, following) in enumerate(pairwise(plane.piers)):
        if following.at_m < pier.at_m + max(lengths_m[index], default=0) + 0.1:
            yield f"piers[{index + 2}].at_m: it must start 0.1 m or more past the pier before"
    for index, opening in enumerate(plane.openings, 1):
        if not 1 <= (opening.pier or 0) <= len(plane.piers):
            yield f"openings[{index}].pier: give a number from 1 to {len(plane.piers)}"


def _range_problems(building: Building, plane: Plane) -> Iterator[str]:
    bays = len(building.bays_m)
    limits = {"floors": building.storeys, "bays": bays, "lines": bays + 1}
    for name in (*FRAME_KEYS[1:], "openings"):
        for index, entry in enumerate(getattr(plane, name), 1):
            for key, most in limits.items():
                if max(getattr(entry, key, None) or [0]) > most:
                    yield f"{name}[{index}].{key}: there are only {most} {key}"


def _coverage(
    key: str, rows: Sequence[ConcreteRow | SectionRow | PierRow], needed: range, top: int
) -> Iterator[str]:
    floors = [floor for row in rows for floor in row.floors]
    if missing := [floor for floor in needed if floor not in floors]:
        yield f"{key}: no row covers floor {missing[0]}; it needs {needed[0]}-{needed[-1]}"
    if repeated := [floor for floor in floors if floors.count(floor) > 1]:
        yield f"{key}: two rows cover floor {repeated[0]}"
    if floors and max(floors) > top:
        yield f"{key}: floor {max(floors)} is above the building, whose last is {top}"


def _dwelling_problems(building: Building) -> Iterator[str]:
    bays = len(building.bays_m)
    if isinstance(building.dwellings, list) and len(building.dwellings) != bays:
        yield f'dwellings: give one pattern, or a list of {bays} with "" for a bay that has none'
        return
    try:
        names = [[building.dwelling_at(f, bay + 1) for f in (1, 2)] for bay in range(bays)]
    except (KeyError, IndexError, ValueError, AttributeError, TypeError):
        names = []
    lived_in = [floors for floors in names if any(floors)]
    if building.dwellings is not None and (not lived_in or any(a == b for a, b in lived_in)):
        yield 'dwellings: write a pattern of {floor} and {bay}, such as "{floor}{bay:02}"'


def _plane_set_problems(building: Building) -> Iterator[str]:
    planes = building.every_plane
    places = [plane.position_m for plane in planes]
    if any(place is not None for place in places) and len(set(places) - {None}) < len(planes):
        yield "planes: give every plane a position_m of its own, or none"
    if len({plane.name for plane in planes}) < len(planes):
        yield "planes: two planes have the same name"
    if sum(plane.is_surveyed for plane in planes) > 1:
        yield "planes: only one plane can have is_surveyed = true"
    if any(plane.is_surveyed for plane in planes) and building.dwellings is None:
        yield "dwellings: a surveyed plane needs this key, to say who lives behind each bay"
    shares = [plane.weight_share for plane in planes if plane.weight_share]
    if shares and (len(shares) < len(planes) or abs(sum(shares) - 1) > 0.011):
        yield "planes: give weight_share for every plane or for none, adding up to 1"
