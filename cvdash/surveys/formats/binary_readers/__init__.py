"""Turns a binary file on standard input into JSON on standard output.

The libraries are mostly native code, which a malformed file can crash, stall or make ask for all memory. So they run in
a process of their own. To start fast, this package imports nothing from cvdash, and each library only when needed.

Each reader returns a `Reply`. A table in it has a `csv`, and any of the other fields of a `Grid`.
"""
