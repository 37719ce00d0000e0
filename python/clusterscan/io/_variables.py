"""Which columns hold the measurements, and a table of them with a row per site."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from clusterscan._arrays import Floats
from clusterscan._words import counted
from clusterscan.io._coordinates import spare_coordinates
from clusterscan.io._dialect import Dialect
from clusterscan.io._labels import is_label
from clusterscan.io._no_data import warn_of_codes
from clusterscan.io._places import Placement, locate
from clusterscan.io._read import read_table
from clusterscan.io._table import Table

# Fields that ArcGIS and the US Census add to a map, as keys.
_OF_THE_SHAPE = ("shapearea", "shapeleng", "shapelength", "aland", "awater")
_ADVICE = ". Replace it, declare it missing with --missing, or choose other --columns"


def read_values(
    path: Path, dialect: Dialect, placement: Placement, names: Sequence[str] | None
) -> tuple[pd.DataFrame, Any]:
    """The values and the coordinates of a file with a row per site."""
    table = read_table(path, dialect)
    chosen = reserve(table, names)
    advice = ". Is this the right --id? For values at several times, use clusterscan curves"
    places = locate(table, placement, with_z=False, advice=advice)
    columns = chosen or find_variables(table)
    values = read_measurements(table, columns)
    table.note_unused()
    variables = [table.names[column] for column in columns]
    return pd.DataFrame(values, index=places.coords.index, columns=variables), places.coords


def reserve(table: Table, names: Sequence[str] | None) -> list[int]:
    """The columns that the user chose, which are then not taken for anything else."""
    columns = table.columns(names or [], "--columns")
    table.used.update(columns)
    return columns


def numeric_columns(table: Table) -> list[int]:
    """The unused columns of numbers that are not labels, coordinates or a polygon's size."""
    spare = spare_coordinates(table)
    return [
        column
        for column in table.unused
        if column not in spare
        and table.keys[column] not in _OF_THE_SHAPE
        and not is_label(table, column)
        and table.reader.looks_numeric(table.peek(column))
    ]


def find_variables(table: Table, excluded: Collection[str] = ()) -> list[int]:
    """Every column that measures something, but for those with the `excluded` keys."""
    columns = [column for column in numeric_columns(table) if table.keys[column] not in excluded]
    if not columns:
        raise table.lacks("column of measurements", "Choose one with --columns")
    if len({table.names[column] for column in columns}) < len(columns):
        table.columns([table.names[column] for column in columns], "--columns")
    subject = "variables are" if len(columns) > 1 else "the variable is"
    table.note(f"{subject} {table.labels(columns)} (--columns)")
    return columns


def read_measurements(table: Table, columns: Sequence[int]) -> Floats:
    """The numbers, a column each, with a word on those that are or may be missing."""
    values = np.column_stack([table.numbers(column, _ADVICE) for column in columns])
    if len(missing := np.argwhere(np.isnan(values))):
        row, column = missing[0]
        table.note(
            f"{counted(len(missing), 'missing value')}, "
            f"first in {table.row(row)}, column {table.label(columns[column])}"
        )
    for numbers, column in zip(values.T, columns, strict=True):
        warn_of_codes(numbers, partial(table.where, column=column))
    return values
