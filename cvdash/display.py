"""How a result's `plot()`, `to_dataframe()` and `to_xarray()` reach the code that draws or tabulates it.

The charts and the exports import the results, so the results cannot import them. Instead they register a function
here for each type of result, in `charts/figures.py` and `export/dataframes.py`.
"""

from functools import singledispatch
from typing import Any


@singledispatch
def figure(result: object, *options: Any) -> Any:
    raise TypeError(f"No figure is registered for {type(result).__name__}.")


@singledispatch
def dataframe(result: object, *options: Any) -> Any:
    raise TypeError(f"No table is registered for {type(result).__name__}.")


@singledispatch
def dataset(result: object) -> Any:
    raise TypeError(f"No xarray dataset is registered for {type(result).__name__}.")
