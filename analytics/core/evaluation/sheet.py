"""The calculation sheet, on which an evaluation writes each value as it finds it."""

from dataclasses import dataclass, field, replace

# The formulas work in N and mm.
SCALES = {"kN": 1e3, "kN·m": 1e6}


@dataclass(frozen=True)
class Step:
    method: str
    floor: int | None
    subject: str
    symbol: str
    formula: str
    amount: float
    unit: str


@dataclass(frozen=True)
class Sheet:
    steps: list[Step] = field(default_factory=list)
    assumed: set[str] = field(default_factory=set)
    """What stood in for an input that the file leaves out."""
    method: str = ""
    floor: int | None = None
    subject: str = ""

    def by(self, method: str) -> "Sheet":
        return replace(self, method=method)

    def on(self, floor: int) -> "Sheet":
        return replace(self, floor=floor)

    def about(self, subject: str) -> "Sheet":
        return replace(self, subject=subject)

    def note(self, symbol: str, amount: float, unit: str = "", formula: str = "") -> float:
        """Write it down, and hand it back. An input has no formula."""
        shown = float(amount / SCALES.get(unit, 1))
        self.steps.append(Step(self.method, self.floor, self.subject, symbol, formula, shown, unit))
        return float(amount)
