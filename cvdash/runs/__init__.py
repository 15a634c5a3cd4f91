"""A whole run, as users and charts read it: its frames, its voters, its warnings, its counts and its landscapes."""

from cvdash.runs.run import Run, frame_count, record, simulate

__all__ = ["Run", "frame_count", "record", "simulate"]
