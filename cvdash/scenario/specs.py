"""Kinds of field. A spec checks a value, and tells controls, help and docs what it allows."""

import math
import re
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

from pydantic import GetCoreSchemaHandler
from pydantic_core import CoreSchema, core_schema

from cvdash.scenario.errors import show


def _is_null(value: Any) -> bool:
    return value is None or (isinstance(value, str) and value.strip() in ("", "null"))


@dataclass(frozen=True)
class Spec:
    label: str
    help: str
    symbol: str = ""
    in_plane: "Spec | None" = field(default=None, kw_only=True)
    """What takes this spec's place when `dimensions` is 2, if anything does."""

    def in_space(self, dimensions: int) -> "Spec":
        return self.in_plane if dimensions == 2 and self.in_plane else self

    @property
    def allowed(self) -> str:
        raise NotImplementedError

    def parse(self, value: Any) -> Any:
        raise NotImplementedError

    def refuse(self, value: object) -> ValueError:
        return ValueError(f"is {show(value)}, but must be {self.allowed}")

    def _validate(self, value: Any, info: core_schema.ValidationInfo) -> Any:
        """The context of a validation is the scenario's `dimensions`."""
        dimensions = 2 if info.context == 2 else 1
        try:
            return self.in_space(dimensions).parse(value)
        except ValueError as error:
            try:
                self.in_space(3 - dimensions).parse(value)
            except ValueError:
                raise error from None
            raise ValueError(f"{error}, since dimensions is {dimensions}") from None

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.with_info_before_validator_function(self._validate, handler(source))


@dataclass(frozen=True, kw_only=True)
class Number(Spec):
    low: float
    high: float = math.inf
    slider: tuple[float, float, float] | None = None
    """From, to and step."""
    above_low: bool = False
    whole: bool = False
    unset: str = ""
    """What null means, where it is allowed."""

    @property
    def allowed(self) -> str:
        kind = "a whole number" if self.whole else "a number"
        if self.low == self.high:
            return f"{self.low:g}"
        if self.low == -math.inf:
            return kind
        if self.high == math.inf:
            return f"{kind} over {self.low:g}" if self.above_low else f"{kind} of {self.low:g} or more"
        if self.above_low:
            return f"{kind} over {self.low:g}, up to {self.high:,.10g}"
        return f"{kind} from {self.low:g} to {self.high:,.10g}"

    def parse(self, value: Any) -> float | None:
        if self.unset and _is_null(value):
            return None
        if isinstance(value, bool) or not isinstance(value, float | str | Real):
            raise self.refuse(value)
        try:
            number = float(value.replace("\N{MINUS SIGN}", "-") if isinstance(value, str) else value)
        except (ValueError, OverflowError):
            raise self.refuse(value) from None
        if not math.isfinite(number):
            raise self.refuse(value)
        inside = self.low <= number <= self.high and not (self.above_low and number == self.low)
        if not inside or (self.whole and not number.is_integer()):
            raise self.refuse(int(number) if number.is_integer() and abs(number) < 1e15 else number)
        # Adding zero turns -0.0 into 0.0, so that equal scenarios have equal links and cache keys.
        return int(number) if self.whole else number + 0.0


@dataclass(frozen=True, kw_only=True)
class Value(Number):
    """Any number, or a pair. What it is a value of decides the limits; see `timeline.validate`."""

    @property
    def allowed(self) -> str:
        return "a number, or a pair for a point in the plane"

    def parse(self, value: Any) -> Any:
        if isinstance(value, list | tuple) or (isinstance(value, str) and "," in value):
            return Pair("", "", each=Number("", "", low=-math.inf)).parse(value)
        return super().parse(value)


@dataclass(frozen=True, kw_only=True)
class Color(Number):
    """A place in the palette, or any colour as #rrggbb. Nothing else passes, since it goes into styles and SVG."""

    PATTERN = "#[0-9a-fA-F]{6}"

    @property
    def allowed(self) -> str:
        return f"a colour as #rrggbb, or {super().allowed}"

    def parse(self, value: Any) -> Any:
        if isinstance(value, str) and re.fullmatch(self.PATTERN, value.strip()):
            return value.strip().lower()
        # As a number, a colour without its # could pass for a place in the palette.
        if isinstance(value, str) and re.fullmatch(self.PATTERN, f"#{value.strip()}"):
            raise self.refuse(value)
        return super().parse(value)


@dataclass(frozen=True, kw_only=True)
class Choice(Spec):
    options: tuple[tuple[str, str], ...]
    """Each value, with its label."""
    unset: str = ""
    """What null means, where it is allowed."""

    @property
    def allowed(self) -> str:
        return "one of " + ", ".join(value for value, _ in self.options)

    def parse(self, value: Any) -> str | None:
        if self.unset and _is_null(value):
            return None
        word = value.strip().lower() if isinstance(value, str) else None
        if word is None or word not in dict(self.options):
            raise self.refuse(value)
        return word


@dataclass(frozen=True)
class Switch(Spec):
    @property
    def allowed(self) -> str:
        return "true or false"

    def parse(self, value: Any) -> bool:
        word = str(value).strip().lower() if isinstance(value, str | bool) or value in (0, 1) else ""
        if word not in ("true", "false", "1", "0"):
            raise self.refuse(value)
        return word in ("true", "1")


@dataclass(frozen=True, kw_only=True)
class Text(Spec):
    longest: int

    @property
    def allowed(self) -> str:
        return f"text of up to {self.longest} characters"

    def parse(self, value: Any) -> str:
        if value is None:
            return ""
        if not isinstance(value, str) or len(value) > self.longest:
            raise self.refuse(value)
        if any(0xD800 <= ord(letter) <= 0xDFFF for letter in value):
            raise self.refuse(value)
        return value


@dataclass(frozen=True, kw_only=True)
class Items(Spec):
    """A list of values (when `each` is given) or of parts that have fields of their own."""

    fewest: int = 0
    most: int
    each: Spec | None = None

    @property
    def allowed(self) -> str:
        each = f", each {self.each.allowed}" if self.each else ""
        count = self.most if self.fewest == self.most else f"{self.fewest} to {self.most}"
        return f"a list of {count} entries{each}"

    def parse(self, value: Any) -> Any:
        if self.each and isinstance(value, str):
            value = value.split(",")
        if hasattr(value, "tolist"):
            value = value.tolist()
        if not isinstance(value, list | tuple):
            raise self.refuse(value)
        if not self.fewest <= len(value) <= self.most:
            raise ValueError(f"has {len(value)} entries, but must be {self.allowed}")
        if self.each is None:
            return value
        try:
            return tuple(self.each.parse(entry) for entry in value)
        except ValueError as error:
            raise ValueError(f"has an entry that {error}") from None


@dataclass(frozen=True, kw_only=True)
class Pair(Spec):
    """A point in the plane."""

    each: Number

    @property
    def allowed(self) -> str:
        return f"a pair [x, y], each {self.each.allowed}"

    def parse(self, value: Any) -> tuple[float, float]:
        try:
            x, y = Items("", "", fewest=2, most=2, each=self.each).parse(value)
        except ValueError:
            raise self.refuse(value) from None
        return x, y
