"""What residents said, in groups of never fewer than five households."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import Any

import pandas as pd
from scipy.stats import binomtest

from hibi.sql.literals import one_of
from hibi.sql.snapshots import FEWEST_HOUSEHOLDS
from hibi.surveys.questionnaire import questions

PARTS = ("q3", "q4", "q5", "q6")
COMPARED = ("q3_vs_survey", "q4_vs_survey", "q5_vs_survey")
ACCEPTANCE = "q7_2"
ACCEPTED_DAYS = (540, 360, 180, 90, 30, 14, 7, 3)
"""What the choices of that question stand for. Its last, "other", is left out."""
STUDY_ACCEPTED_DAYS = 180
"""Building D study, Fig. 6.4.88: 14 of the 15 who named a time would accept it, and 6 a year."""
SHORTEST_WAIT_FIRST = (9, 1, 2, 3, 4, 5, 6, 7, 8)
BLANK = 0

# Buildings with too few answers count only if they have five between them. Else the whole, less
# the buildings that are shown by themselves, would give them away.
COUNTS = f"""
    with counts as (
        select *, sum(household_count * (choice <> {BLANK})::int)
            over (partition by building, question) as answered
        from store.answer_count where event = ? and {{chosen}}
            and (question, choice) <> ('{ACCEPTANCE}', {len(ACCEPTED_DAYS) + 1})
    ),
    shown as (
        from counts qualify answered >= {FEWEST_HOUSEHOLDS}
            or sum(household_count * (choice <> {BLANK} and answered < {FEWEST_HOUSEHOLDS})::int)
                over (partition by question) >= {FEWEST_HOUSEHOLDS}
    )
    select question, choice, sum(household_count)::int as household_count,
        bool_or(is_synthetic) as is_synthetic
    from shown group by question, choice order by question, choice
"""
COLUMNS = [
    *("question", "kind", "choices", "household_count", "answered_count"),
    *("share", "share_low", "share_high", "is_synthetic"),
]
Query = Callable[..., pd.DataFrame]
"""Runs a statement with its parameters."""
Counts = dict[int, int]
Group = tuple[int, ...]


@dataclass(frozen=True)
class Patience:
    """The longest time until repairs end that more than half would accept."""

    days: int
    answered_count: int
    is_synthetic: bool


@dataclass(frozen=True)
class Voice:
    shares: pd.DataFrame
    """A row's kind is `choices`, `accepts` (one of its choices), `topic` or `blank`."""
    patience: Patience | None

    @property
    def target_day(self) -> int:
        """Without a building's own answers, Building D's stand in."""
        return self.patience.days if self.patience else STUDY_ACCEPTED_DAYS


def scale_of(question: str) -> Group:
    """The choices in the order of their scale."""
    if question in COMPARED:
        return (1, 2, 3)
    if question == ACCEPTANCE:
        return tuple(range(1, len(ACCEPTED_DAYS) + 1))
    if question[:2] in PARTS and question.endswith("_4"):
        return SHORTEST_WAIT_FIRST
    return tuple(choice.number for choice in questions()[question].choices)


def grouped(scale: Group, counts: Counts) -> list[Group]:
    """Neighbouring choices, joined as little as gives each group five households.

    There is none if all would be one group, as when all agree: that tells what each one said.
    """
    middle_first = sorted(range(1, len(scale)), key=lambda cut: abs(cut - len(scale) / 2))
    for size in range(len(scale) - 1, 0, -1):
        for cuts in combinations(middle_first, size):
            groups = [scale[start:end] for start, end in pairwise([0, *sorted(cuts), None])]
            if all(_total(counts, group) >= FEWEST_HOUSEHOLDS for group in groups):
                return groups
    return []


def _total(counts: Counts, choices: Sequence[int]) -> int:
    return sum(counts.get(choice, 0) for choice in choices)


def _rows(question: str, counts: Counts) -> Iterator[tuple[str, Group, int, int]]:
    answered = _total(counts, [choice for choice in counts if choice != BLANK])
    if question.startswith("topic:"):
        if counts.get(1, 0) >= FEWEST_HOUSEHOLDS:
            yield "topic", (), counts[1], answered
        return
    so_far: Group = ()
    for group in grouped(scale_of(question), counts):
        yield "choices", group, _total(counts, group), answered
        so_far += group
        if question == ACCEPTANCE and len(so_far) < len(ACCEPTED_DAYS):
            yield "accepts", so_far, _total(counts, so_far), answered
    if question not in COMPARED:
        yield "blank", (), counts.get(BLANK, 0), sum(counts.values())


def voice(query: Query, buildings: Sequence[str], event: str) -> Voice:
    """Of these buildings together."""
    found, patience = list[tuple[Any, ...]](), None
    if not buildings:
        return Voice(pd.DataFrame(found, columns=COLUMNS), patience)
    counted = query(COUNTS.format(chosen=one_of("building", buildings)), event)
    for question, own in counted.groupby("question"):
        counts = dict(zip(own["choice"], own["household_count"], strict=True))
        is_synthetic = bool(own["is_synthetic"].any())
        for kind, choices, hits, total in _rows(str(question), counts):
            interval = binomtest(hits, total).proportion_ci(method="wilson")
            found.append(
                (question, kind, choices, hits, total, hits / total, *interval, is_synthetic)
            )
        if question == ACCEPTANCE:
            scale = scale_of(ACCEPTANCE)
            total = _total(counts, scale)
            middle = next(n for n in scale if 2 * _total(counts, scale[:n]) > total)
            patience = Patience(ACCEPTED_DAYS[middle - 1], total, is_synthetic)
    return Voice(pd.DataFrame(found, columns=COLUMNS), patience)
