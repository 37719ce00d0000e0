"""Matching the rows of pandas inputs by their index."""

from __future__ import annotations

from typing import Any

from clusterscan import _checks
from clusterscan._arrays import is_pandas


def align(inputs: dict[str, Any]) -> tuple[dict[str, Any], tuple[Any, ...] | None]:
    """The inputs with their rows in the order of the first pandas one, and that one's index.

    Arrays have no index, so they pair with the others by position.
    """
    indexed = [name for name, data in inputs.items() if is_pandas(data)]
    if not indexed:
        return inputs, None
    lead, aligned = indexed[0], dict(inputs)
    index = inputs[lead].index
    for name in indexed[1:]:
        other = inputs[name].index
        if other.equals(index):
            continue
        _require_same_labels(lead, index, name, other)
        if len(indexed) < len(inputs):
            plain = next(key for key in inputs if key not in indexed)
            raise ValueError(
                f"{lead} and {name} have their index in different orders, and {plain} has no "
                "index, so its order is unclear. Give all of them the same index"
            )
        aligned[name] = inputs[name].iloc[other.get_indexer(index)]
    return aligned, tuple(index.tolist())


def _require_same_labels(lead: str, index: Any, name: str, other: Any) -> None:
    problem = f"{lead} and {name} cannot be matched by index"
    remedy = "To match them by position, pass arrays (.to_numpy())"
    for owner, labels in ((lead, index), (name, other)):
        if not labels.is_unique:
            repeated = labels[labels.duplicated()].unique().tolist()
            raise ValueError(f"{problem}: {owner} repeats {_checks.some(repeated)}. {remedy}")
    for owner, labels, wanted in ((name, other, index), (lead, index, other)):
        present = set(labels.tolist())
        if absent := [label for label in wanted.tolist() if label not in present]:
            raise ValueError(f"{problem}: {owner} lacks {_checks.some(absent)}. {remedy}")
