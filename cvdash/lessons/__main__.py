"""`python -m cvdash.lessons FOLDER`: read a folder's lessons, run them, and check what their text claims."""

import argparse
import sys
from pathlib import Path

from cvdash.lessons import library


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser("python -m cvdash.lessons", description="Check a folder of lessons.")
    parser.add_argument("folder", type=Path)
    faults = 0
    for entry in library.in_folder(parser.parse_args(arguments).folder):
        if isinstance(entry, library.Broken):
            found = [entry.message]
        else:
            found = [f"{entry.name}: {fault}" for fault in entry.faults()]
            claims = sum(len(step.claims) for step in entry.steps)
            print(f"/lessons/{entry.name}: {claims - len(found)} of {claims} claims hold")
        for fault in found:
            print(fault, file=sys.stderr)
        faults += len(found)
    return 2 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
