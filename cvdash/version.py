"""The release. It has a module of its own, so that results can name it without importing the whole package."""

__version__ = "1.1.0"
