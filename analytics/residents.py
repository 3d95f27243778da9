"""What residents said, as shares that never rest on fewer than five households."""

import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import pandas as pd

from hibi.surveys.questionnaire import Question, questions

FEWEST_HOUSEHOLDS = 5
PARTS = ("q3", "q4", "q5", "q6")
COMPARED = ("q3_vs_survey", "q4_vs_survey", "q5_vs_survey")
ACCEPTANCE = "q7_2"
ACCEPTED_DAYS = (540, 360, 180, 90, 30, 14, 7, 3)
"""What the choices of that question stand for."""
STUDY_ACCEPTED_DAYS = 180
"""Building D study, Fig. 6.4.88: 14 of the 15 who named a time would accept it, and 6 a year."""
BLANK = 0

# Buildings with too few answers count only if they have five between them. Else the whole, less
# the buildings that are shown by themselves, would give them away.
SHARES = f"""
    with counts as (
        from store.answer_count where event = ? and building in (select unnest(?::varchar[]))
    ),
    bands as (
        select unnest(json_transform(?, '[{{"question": "varchar", "band": "varchar",
            "choices": ["int"], "among": ["int"]}}]'), recursive := true)
        union all
        select distinct question, 'topic', [1], [1, 2] from counts where question ^@ 'topic:'
    ),
    by_building as (
        select question, band, building, bool_or(is_synthetic) as is_synthetic,
            sum(household_count * list_contains(choices, choice)::int) as hits,
            sum(household_count) as total
        from bands join counts using (question) where list_contains(among, choice) group by all
    ),
    shown as (
        from by_building
        qualify total >= {FEWEST_HOUSEHOLDS} or sum(total) filter (total < {FEWEST_HOUSEHOLDS})
            over (partition by question, band) >= {FEWEST_HOUSEHOLDS}
    )
    select question, band, sum(hits)::int as household_count, sum(total)::int as answered_count,
        household_count / answered_count as share,
        store.wilson_bound(household_count, answered_count, -1) as share_low,
        store.wilson_bound(household_count, answered_count, 1) as share_high,
        bool_or(is_synthetic) as is_synthetic
    from shown group by question, band
    -- A topic is close to a household's own words, so it too needs five.
    having band <> 'topic' or household_count >= {FEWEST_HOUSEHOLDS}
    order by question, band
"""
Query = Callable[..., pd.DataFrame]
"""Runs a statement with its parameters."""


@dataclass(frozen=True)
class _Band:
    """Some choices of a question, as a share of the households that made one of `among`."""

    question: str
    band: str
    choices: Sequence[int]
    among: Sequence[int]


def _bands_of(question: Question) -> Iterator[_Band]:
    name, numbers = question.name, [choice.number for choice in question.choices]
    if name == ACCEPTANCE:
        # One denominator throughout, or the difference of two would be a small group.
        numbers = numbers[: len(ACCEPTED_DAYS)]
        for number, days in zip(numbers, ACCEPTED_DAYS, strict=True):
            yield _Band(name, f"accepts_{days}", numbers[:number], numbers)
    yield from (_Band(name, str(number), [number], numbers) for number in numbers)
    if name in PARTS:
        yield _Band(name, "damaged", numbers[1:], numbers)
    elif len(numbers) == 5:
        yield _Band(name, "first_two", numbers[:2], numbers)
    every = [choice.number for choice in question.choices] or [1]
    yield _Band(name, "blank", [BLANK], [BLANK, *every])


def shares(query: Query, buildings: Sequence[str], event: str) -> pd.DataFrame:
    """Over these buildings together. A band is a choice's number, or a group of choices."""
    bands = [band for question in questions().values() for band in _bands_of(question)]
    bands += [_Band(name, str(n), [n], [1, 2, 3]) for name in COMPARED for n in (1, 2, 3)]
    return query(SHARES, event, list(buildings), json.dumps([asdict(band) for band in bands]))


def acceptance(found: pd.DataFrame) -> pd.DataFrame:
    """From `shares`: who would accept each time until repairs end, the longest first."""
    rows = found[found["band"].str.startswith("accepts_")]
    days = rows["band"].str.removeprefix("accepts_").astype(int)
    return rows.assign(days=days).sort_values("days", ascending=False, ignore_index=True)


def most_accepted(found: pd.DataFrame) -> "pd.Series[Any] | None":
    """The longest time that more than half would accept."""
    rows = acceptance(found).query("share > 0.5")
    return None if rows.empty else rows.iloc[0]


def accepting(found: pd.DataFrame, day: float) -> "pd.Series[Any] | None":
    """Those who would accept an end on this day. None if it is later than any time on the form."""
    rows = acceptance(found)
    rows = rows[rows["days"] >= day]
    return None if rows.empty else rows.iloc[-1]


def target_day(most: "pd.Series[Any] | None") -> int:
    """From `most_accepted`. Without a building's own answers, Building D's stand in."""
    return STUDY_ACCEPTED_DAYS if most is None else int(most["days"])
