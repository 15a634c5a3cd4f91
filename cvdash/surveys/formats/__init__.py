"""Opens files of every supported format as grids of text. What the cells mean is decided elsewhere."""

from cvdash.surveys.formats.files import Opener, Source, too_large
from cvdash.surveys.formats.grid import Grid

__all__ = ["Grid", "Opener", "Source", "too_large"]
