"""Level 2: each column and wall between rigid beams, by the standard's appendix. In N and mm."""

from dataclasses import replace
from math import isfinite, sqrt

from hibi.analytics.core.building.description import Building
from hibi.analytics.core.evaluation import ductility
from hibi.analytics.core.evaluation.ductility import R30, R50, R250, MemberClass, Rating
from hibi.analytics.core.evaluation.sheet import Sheet
from hibi.analytics.core.evaluation.uprights import (
    EXTREMELY_SHORT,
    Brace,
    Column,
    Mullion,
    Upright,
    Wall,
)
from hibi.analytics.core.members import walls
from hibi.analytics.core.members.section import Section, ultimate_moment_n_mm
from hibi.analytics.core.members.strength import MINIMUM_SHEAR_COEFFICIENT, equal_rectangle
from hibi.errors import RefusedError

ROUND_BAR_MPA, DEFORMED_MARGIN_MPA = 294.0, 49.0
MOST_HOOP_RATIO = 0.012
COVER_MM = 50.0
LEVER_SHARE = 0.8
# Assumed, by what gives way: the summary has no rule for a brace.
BRACE_F = {"steel": 2.0, "joint": 1.0, "overturning": ductility.YIELD_F}


def with_raised_steel(building: Building) -> Building:
    """The standard's allowance over nominal yield strengths. A bar with its own keeps that."""
    if not building.evaluation.raises_steel:
        return building
    steel = building.steel
    raised = {
        "round_bar_mpa": max(steel.round_bar_mpa, ROUND_BAR_MPA),
        "deformed_to_d19_mpa": steel.deformed_to_d19_mpa + DEFORMED_MARGIN_MPA,
        "deformed_from_d22_mpa": steel.deformed_from_d22_mpa + DEFORMED_MARGIN_MPA,
    }
    return building.model_copy(update={"steel": steel.model_copy(update=raised)})


def rate(upright: Upright, sheet: Sheet) -> Rating:
    if isinstance(upright, Brace):
        rating = _brace(upright, sheet)
    elif isinstance(upright, Wall):
        rating = _wall(upright, sheet)
    elif isinstance(upright, Mullion):
        flexural_n = _bent_n(upright.section, 0, upright.clear_mm, False, sheet)
        shear_n = _wall_shear_n(upright.section, upright.clear_mm / 2, 0, sheet)
        rating = _as_wall(upright, flexural_n, shear_n, False, sheet)
    else:
        rating = _winged(upright, sheet) if upright.wings_mm else _column(upright, sheet)
    sheet.note("Qu", rating.strength_n, "kN", "min(Q)")
    return replace(rating, f_index=round(rating.f_index, 9))  # Like members share one F


def _face_bars(section: Section) -> tuple[float, float]:
    """The area and yield strength of the bars on a column's tension face."""
    outer = min(section.bars, key=lambda bar: bar.position_mm)
    return outer.area_mm2, outer.yield_mpa


def _column_moment_n_mm(section: Section, axial_n: float, sheet: Sheet) -> float:
    """Gravity never pulls, so the appendix's range for tension does not arise."""
    note, (area_mm2, yield_mpa) = sheet.note, _face_bars(section)
    depth_mm, concrete_n = section.depth_mm, section.web_area_mm2 * section.concrete.strength_mpa
    bars_n_mm = 0.8 * area_mm2 * note("σy", yield_mpa, "MPa") * depth_mm
    if axial_n <= 0.4 * concrete_n:
        moment = bars_n_mm + 0.5 * axial_n * depth_mm * (1 - axial_n / concrete_n)
        formula = "0.8 at σy D + 0.5 N D (1 − N / (b D Fc))"
    else:
        most_n = note("Nmax", concrete_n + section.tensile_strength_n, "kN", "b D Fc + ag σy")
        if axial_n >= most_n:
            raise RefusedError(f"floor_weights_t: {sheet.subject} cannot carry its axial force.")
        moment = (
            (bars_n_mm + 0.12 * concrete_n * depth_mm)
            * (most_n - axial_n)
            / (most_n - 0.4 * concrete_n)
        )
        formula = "(0.8 at σy D + 0.12 b D² Fc) (Nmax − N) / (Nmax − 0.4 b D Fc)"
    if section.steel:
        moment += note("sMp", section.steel.plastic_moment_n_mm, "kN·m", "Zp σy")
        formula += " + sMp"
    return note("Mu", moment, "kN·m", formula)


def _shear_n(
    section: Section,
    width_mm: float,
    bars_mm2: float,
    span_ratio: float,
    axial_n: float,
    lever_mm: float,
    sheet: Sheet,
) -> float:
    """The lower-bound formula, which columns and walls share."""
    note, area_mm2, hoops = sheet.note, width_mm * section.depth_mm, section.hoops
    percent = note("pt", 100 * note("at", bars_mm2, "mm²") / area_mm2, "%", "100 at / (b D)")
    ratio = note("M/(Qd)", min(max(span_ratio, 1), 3), "", "1 ≤ M/(Qd) ≤ 3")
    hoop_ratio = note("aw", hoops.area_mm2, "mm²") / (width_mm * note("s", hoops.spacing_mm, "mm"))
    hoop_ratio = note("pw", min(hoop_ratio, MOST_HOOP_RATIO), "", "aw / (b s) ≤ 0.012")
    stress_mpa = (
        MINIMUM_SHEAR_COEFFICIENT
        * percent**0.23
        * (18 + section.concrete.strength_mpa)
        / (ratio + 0.12)
        + 0.85 * sqrt(hoop_ratio * note("σwy", hoops.yield_mpa, "MPa"))
        + 0.1 * note("σ₀", axial_n / area_mm2, "MPa", "N / (b D)")
    )
    formula = "{0.053 pt^0.23 (18 + Fc) / (M/(Qd) + 0.12) + 0.85 √(pw σwy) + 0.1 σ₀} b j"
    shear_n = stress_mpa * width_mm * note("j", lever_mm, "mm")
    if section.steel:
        shear_n += note("sQu", section.steel.shear_strength_n, "kN", "tw dw σy / √3")
        formula += " + sQu"
    return note("Qsu", shear_n, "kN", formula)


def _note_size(section: Section, width_mm: float, sheet: Sheet) -> None:
    sheet.note("b", width_mm, "mm")
    sheet.note("D", section.depth_mm, "mm")


def _column_shear_n(column: Column, sheet: Sheet) -> float:
    section = column.jacketed
    width_mm, depth_mm = section.blocks[0].width_mm, section.depth_mm
    if section != column.bare or column.wings_mm:
        _note_size(section, width_mm, sheet)
    span_ratio = column.shear_span_mm / sheet.note("d", depth_mm - COVER_MM, "mm", "D − 50")
    return _shear_n(
        section,
        width_mm,
        _face_bars(section)[0],
        span_ratio,
        column.axial_n,
        LEVER_SHARE * depth_mm,
        sheet,
    )


def _column(column: Column, sheet: Sheet) -> Rating:
    note, section = sheet.note, column.bare
    _note_size(section, section.blocks[0].width_mm, sheet)
    note("Fc", section.concrete.strength_mpa, "MPa")
    clear_mm, axial_n = note("h₀", column.clear_mm, "mm"), note("N", column.axial_n, "kN")
    slenderness = note("h₀/D", clear_mm / section.depth_mm)
    moment = _column_moment_n_mm(section, axial_n, sheet)
    flexural_n = note("Qmu", moment / note("M/Q", column.shear_span_mm, "mm"), "kN", "Mu / (M/Q)")
    shear_n = _column_shear_n(column, sheet)
    margin, strength_n = note("Qsu/Qmu", shear_n / flexural_n), min(shear_n, flexural_n)
    note("H₀", column.standard_mm, "mm")
    scale = note("h₀/H₀", column.drift_scale, "", "≤ 1")
    own_yield = note(
        "cRmy", ductility.column_yield_drift(slenderness), "rad", "1/250 … 1/150 (h₀/D = 2 … 3)"
    )
    yield_drift = note("Rmy", max(scale * own_yield, R250), "rad", "(h₀/H₀) cRmy ≥ 1/250")
    cap, is_crushed = _drift_cap(column, strength_n, sheet)
    kind: MemberClass
    if margin >= 1:
        reserve = note(
            "q", 1.0 if column.jacketed.hoops.spacing_mm <= ductility.CLOSE_HOOPS_MM else 1.1
        )
        plastic = note(
            "cRmp", max(10 * (margin - reserve) * own_yield, 0), "rad", "10 (Qsu/Qmu − q) cRmy ≥ 0"
        )
        drift = max(scale * min(own_yield + plastic, cap), R250)
        note("Rmu", drift, "rad", "(h₀/H₀) min(cRmy + cRmp, cRmax) ≥ 1/250")
        kind, f_index = "flexural_column", note("F", ductility.f_index_at(drift), "", "(15), (16)")
    elif slenderness > EXTREMELY_SHORT:
        drift = max(min((margin - 0.3) / 0.7 * yield_drift, scale * cap), R250)
        note("Rsu", drift, "rad", "min((Qsu/Qmu − 0.3) / 0.7 Rmy, (h₀/H₀) cRmax) ≥ 1/250")
        kind, f_index = "shear_column", note("F", ductility.f_index_at(drift), "", "(14)")
    else:
        kind, f_index = "brittle_column", note("F", ductility.BRITTLE_F, "", "h₀/D ≤ 2, Qsu < Qmu")
    return Rating(
        column,
        kind,
        strength_n,
        f_index,
        flexural_n,
        shear_n,
        yield_drift,
        margin < 1 or is_crushed,
    )


def _drift_cap(column: Column, strength_n: float, sheet: Sheet) -> tuple[float, bool]:
    """cR_max, and whether the axial force leaves the column no ductility."""
    note, bare, section = sheet.note, column.bare, column.jacketed
    spacing_mm, shearing_n = (
        section.hoops.spacing_mm,
        section.web_area_mm2 * bare.concrete.strength_mpa,
    )
    axial = note("η", column.axial_n / column.concrete_n, "", "N / (b D Fc)")
    stress = note("τu/Fc", strength_n / (LEVER_SHARE * shearing_n), "", "Qu / (b j Fc)")
    spread = note("s/db", spacing_mm / bare.bars[0].diameter_mm)
    is_stiff = column.is_extremely_short
    is_heavy = _face_bars(bare)[0] > 0.01 * bare.web_area_mm2
    caps = (
        note("cRmax(η)", ductility.axial_drift_cap(axial, spacing_mm), "rad", "1/30 … 1/250"),
        R250 if stress > 0.2 or is_heavy or is_stiff else R50 if spread > 8 else R30,
    )
    formula = "min(cRmax(η); 1/250: τu/Fc > 0.2, pt > 1, h₀/D ≤ 2; 1/50: s/db > 8)"
    return note("cRmax", min(caps), "rad", formula), axial >= ductility.axial_limits(spacing_mm)[1]


def _bent_n(
    section: Section, axial_n: float, clear_mm: float, is_pinned: bool, sheet: Sheet
) -> float:
    moments = _section_moments_n_mm(section, axial_n, sheet)
    moment, formula = (
        (min(moments), "min(Mu) / h₀") if is_pinned else (sum(moments), "(Mu+ + Mu−) / h₀")
    )
    return sheet.note("Qmu", moment / sheet.note("h₀", clear_mm, "mm"), "kN", formula)


def _section_moments_n_mm(section: Section, axial_n: float, sheet: Sheet) -> list[float]:
    sheet.note("Fc", section.concrete.strength_mpa, "MPa")
    sheet.note("N", axial_n, "kN")
    return [
        sheet.note(
            symbol, ultimate_moment_n_mm(side, axial_n), "kN·m", "plane sections, εcu = 0.003"
        )
        for symbol, side in (("Mu+", section), ("Mu−", section.flipped()))
    ]


def _wall_shear_n(section: Section, shear_span_mm: float, axial_n: float, sheet: Sheet) -> float:
    """Assumed: a wall without two columns takes their formula, on a rectangle of equal area."""
    area_mm2 = min(section.gross_area_mm2, walls.MOST_WALL_WIDENING * section.web_area_mm2)
    length_mm = section.depth_mm
    main = replace(
        section, bars=tuple(bar for bar in section.bars if bar.diameter_mm) or section.bars
    )
    bars_mm2 = min(equal_rectangle(side).tension_bar_area_mm2 for side in (main, main.flipped()))
    _note_size(section, area_mm2 / length_mm, sheet)
    share = area_mm2 / section.gross_area_mm2
    return _shear_n(
        section,
        area_mm2 / length_mm,
        bars_mm2,
        shear_span_mm / length_mm,
        share * axial_n,
        LEVER_SHARE * length_mm,
        sheet,
    )


def _winged(column: Column, sheet: Sheet) -> Rating:
    """Assumed: as a wall, but no weaker in shear than its column is alone."""
    flexural_n = _bent_n(column.whole, column.axial_n, column.clear_mm, column.is_pinned, sheet)
    both_n = (
        _wall_shear_n(column.whole, column.shear_span_mm, column.axial_n, sheet),
        _column_shear_n(column, sheet),
    )
    shear_n = sheet.note("Qsu", max(both_n), "kN", "max(Qsu)")
    if shear_n < flexural_n and column.is_extremely_short:
        f_index = sheet.note("F", ductility.BRITTLE_F, "", "h₀/D ≤ 2, Qsu < Qmu")
        return Rating(column, "brittle_column", shear_n, f_index, flexural_n, shear_n, None, True)
    rating = _as_wall(column, flexural_n, shear_n, False, sheet)
    kind: MemberClass = "shear_column" if shear_n < flexural_n else "flexural_column"
    cap, is_crushed = _drift_cap(column, rating.strength_n, sheet)
    f_index = min(rating.f_index, ductility.f_index_at(max(column.drift_scale * cap, R250)))
    return replace(
        rating,
        member_class=kind,
        f_index=sheet.note("F", f_index, "", "≤ F((h₀/H₀) cRmax)"),
        can_drop_its_load=shear_n < flexural_n or is_crushed,
    )


def _wall(upright: Wall, sheet: Sheet) -> Rating:
    note, wall = sheet.note, upright.wall
    section, axial_n, height_mm = (
        wall.span.section,
        wall.span.axial_n,
        note("M/Q", wall.span.shear_span_mm, "mm"),
    )
    if wall.lever_mm is None:
        moment = min(_section_moments_n_mm(section, axial_n, sheet))
        shear_n = _wall_shear_n(section, height_mm, axial_n, sheet)
    else:
        ends = [
            [bar for bar in section.bars if end.low_mm <= bar.position_mm <= end.high_mm]
            for end in (section.flanges[0], section.flanges[-1])
        ]
        pulls_n = [sum(bar.area_mm2 * bar.yield_mpa for bar in bars) for bars in ends]
        note("Fc", section.concrete.strength_mpa, "MPa")
        between_n = note("Σawy σwy", section.tensile_strength_n - sum(pulls_n), "kN")
        force_n = note("at σsy", min(pulls_n), "kN") + (between_n + note("N", axial_n, "kN")) / 2
        moment = force_n * note("lw", wall.lever_mm, "mm")
        note("Mu", moment, "kN·m", "(at σsy + 0.5 Σawy σwy + 0.5 N) lw")
        width_mm = section.gross_area_mm2 / section.depth_mm
        _note_size(section, width_mm, sheet)
        bars_mm2 = min(sum(bar.area_mm2 for bar in bars) for bars in ends)
        shear_n = _shear_n(
            section, width_mm, bars_mm2, height_mm / section.depth_mm, axial_n, wall.lever_mm, sheet
        )
    flexural_n = note("Qmu", moment / height_mm, "kN", "Mu / (M/Q)")
    opening = note("γ", upright.opening_factor, "", "1 − max(√(h₀ l₀ / (h l)), l₀ / l)")
    shear_n = note("Qsu", shear_n * opening * note("k", wall.span.shear_factor), "kN", "γ k Qsu")
    return _as_wall(upright, flexural_n, shear_n, wall.lever_mm is not None, sheet)


def _as_wall(
    upright: Upright, flexural_n: float, shear_n: float, has_two_columns: bool, sheet: Sheet
) -> Rating:
    margin = sheet.note("Qsu/Qmu", shear_n / flexural_n)
    f_index = sheet.note("F", ductility.wall_f_index(margin, has_two_columns), "", "(13)")
    kind: MemberClass = "shear_wall" if margin < 1 else "flexural_wall"
    return Rating(upright, kind, min(flexural_n, shear_n), f_index, flexural_n, shear_n)


def _brace(brace: Brace, sheet: Sheet) -> Rating:
    bay = brace.bay
    sheet.note("cos θ", bay.cosine)
    limits_n = {
        "steel": sheet.note("Qs", bay.steel_n, "kN", "A (σy + σcr) cos θ"),
        "overturning": sheet.note(
            "Qr", bay.overturning_n, "kN", "(ag σy + N) l / (M/Q); M/Q from Ai"
        ),
        "joint": sheet.note("Qj", bay.joint_n, "kN") if isfinite(bay.joint_n) else bay.joint_n,
    }
    if not isfinite(bay.joint_n):
        sheet.assumed.add("brace_joint")
    weakest = min(limits_n, key=limits_n.__getitem__)
    return Rating(
        brace,
        "brace",
        bay.strength_n,
        sheet.note("F", BRACE_F[weakest], "", "Qs: 2, Qr: 1.27, Qj: 1"),
    )
