"""What is left of the `Limits` while one file is opened, through however many layers of packing."""

import time
from typing import NoReturn

from cvdash.surveys.errors import OverLimitError
from cvdash.surveys.options import MEGABYTE, Limits


def megabytes(count: int) -> str:
    return f"{count / MEGABYTE:g} MB"


class Budget:
    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.unpacked_bytes = limits.unpacked_bytes
        self._deadline = time.monotonic() + limits.seconds

    def seconds(self) -> float:
        if (left := self._deadline - time.monotonic()) <= 0:
            self.refuse("seconds")
        return left

    def spend(self, unpacked_bytes: int) -> None:
        self.unpacked_bytes -= unpacked_bytes
        if self.unpacked_bytes < 0:
            self.refuse("unpacked_bytes")
        self.seconds()

    def check_lines(self, text: bytes) -> None:
        if max(text.count(b"\n"), text.count(b"\r")) > self.limits.lines:
            raise OverLimitError(f"The file has more than the limit of {self.limits.lines:,} lines.")

    def refuse(self, limit: str) -> NoReturn:
        if limit == "seconds":
            raise OverLimitError(
                f"The file took over {self.limits.seconds:g} s to open. Save the columns you need as CSV."
            )
        most = f"{self.limits.cells:,} cells" if limit == "cells" else megabytes(self.limits.unpacked_bytes)
        raise OverLimitError(f"The file unpacks to more than the limit of {most}. Save only the columns you need.")
