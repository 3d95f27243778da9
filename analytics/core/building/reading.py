"""Read a building file, and refuse a bad one by naming each key at fault."""

import tomllib
from collections.abc import Iterator, Sequence
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from hibi.analytics.core.building.description import Building, ConcreteRow, SectionRow
from hibi.errors import RefusedError


def parse_building(text: str, file_name: str) -> Building:
    try:
        document = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise RefusedError(f"{file_name} is not valid TOML: {error}.") from None
    try:
        building = Building.model_validate(document)
    except ValidationError as error:
        problems = [_describe(details, document) for details in error.errors()]
    else:
        problems = [*_inconsistencies(building), *_stray_assumptions(building, document)]
    if problems:
        raise RefusedError("\n".join(f"{file_name}, {p}." for p in dict.fromkeys(problems)))
    return building


def _describe(details: ErrorDetails, document: Any) -> str:
    key, node = "", document
    for step in details["loc"]:
        if isinstance(step, int) and isinstance(node, list):
            key, node = f"{key}[{step + 1}]", node[step]
        elif isinstance(node, dict) and (step in node or details["type"] == "missing"):
            key, node = f"{key}.{step}", node.get(step)
    causes = {
        "missing": "this key is required",
        "extra_forbidden": "there is no such key. Check its spelling",
        "value_error": details["msg"].removeprefix("Value error, "),
    }
    cause = causes.get(details["type"], f"{details['msg'].lower()}, not {details['input']!r}")
    return f"{key.lstrip('.')}: {cause}"


def _inconsistencies(building: Building) -> Iterator[str]:
    storeys, bays = building.storeys, len(building.bays_m)
    if len(building.floor_weights_t) != storeys:
        yield f"floor_weights_t: give {storeys} weights, one for the top of each storey"
    yield from _coverage("concrete", building.concrete, range(1, storeys + 1), storeys)
    for mark, columns in building.columns.items():
        yield from _coverage(f"columns.{mark}", columns, range(1, storeys + 1), storeys)
    for mark, beams in building.beams.items():
        yield from _coverage(f"beams.{mark}", beams, range(2, storeys + 2), storeys + 1)
    yield from _dwelling_problems(building)
    yield from _plane_set_problems(building)
    for number, plane in enumerate(building.planes, 1):
        for key, marks, schedule, count in (
            ("columns", building.column_marks(plane), building.columns, bays + 1),
            ("beams", building.beam_marks(plane), building.beams, bays),
        ):
            if len(marks) != count:
                yield f"planes[{number}].{key}: give one mark, or a list of {count}"
            for mark in sorted(set(marks) - set(schedule)):
                yield f'planes[{number}].{key}: "{mark}" is not in [{key}]'
        for index, wall in enumerate(plane.walls, 1):
            for key, numbers, most in (("floors", wall.floors, storeys), ("bays", wall.bays, bays)):
                if numbers and max(numbers) > most:
                    yield f"planes[{number}].walls[{index}].{key}: there are only {most} {key}"


def _coverage(
    key: str, rows: Sequence[ConcreteRow | SectionRow], needed: range, top: int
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
    planes = building.planes
    if len({plane.name for plane in planes}) < len(planes):
        yield "planes: two planes have the same name"
    if sum(plane.is_surveyed for plane in planes) > 1:
        yield "planes: only one plane can have is_surveyed = true"
    if any(plane.is_surveyed for plane in planes) and building.dwellings is None:
        yield "dwellings: a surveyed plane needs this key, to say who lives behind each bay"
    shares = [plane.weight_share for plane in planes if plane.weight_share]
    if shares and (len(shares) < len(planes) or abs(sum(shares) - 1) > 0.011):
        yield "planes: give weight_share for every plane or for none, adding up to 1"


def _stray_assumptions(building: Building, document: dict[str, Any]) -> Iterator[str]:
    for key in building.assumed:
        if not _has_key(document, key.split(".")):
            yield f'assumed."{key}": the file has no such key'


def _has_key(node: Any, path: list[str]) -> bool:
    if not path:
        return True
    if isinstance(node, list):
        return any(_has_key(item, path) for item in node)
    return isinstance(node, dict) and path[0] in node and _has_key(node[path[0]], path[1:])
