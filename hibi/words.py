"""English and Japanese wording, looked up by key in `locale/`."""

import tomllib
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, Literal

Language = Literal["en", "ja"]
LANGUAGES: tuple[Language, ...] = ("en", "ja")


@cache
def catalogue() -> dict[str, dict[str, str]]:
    """Each `section.name` key, with its template in each language."""
    entries = {"given": {"en": "{en}", "ja": "{ja}"}}
    for path in (Path(__file__).parent / "locale").glob("*.toml"):
        for section, names in tomllib.loads(path.read_text(encoding="utf-8")).items():
            entries |= {f"{section}.{name}": texts for name, texts in names.items()}
    return entries


@dataclass(frozen=True)
class Phrase:
    """Something to say, before the reader's language is known."""

    key: str
    values: dict[str, Any] = field(default_factory=dict)

    def text(self, language: Language = "en") -> str:
        values = {
            name: value.text(language) if isinstance(value, Phrase) else value
            for name, value in self.values.items()
        }
        return catalogue()[self.key][language].format(**values)


def phrase(key: str, /, **values: Any) -> Phrase:
    return Phrase(key, values)


def worded(texts: dict[Language, str]) -> Phrase:
    """A phrase from data that holds its own translations."""
    return Phrase("given", {str(language): text for language, text in texts.items()})
