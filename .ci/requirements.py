"""Print requirements from pyproject.toml, one a line, for pip."""

import argparse
import re
from pathlib import Path

import tomllib

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--extra", action="append", default=[])
parser.add_argument("--group", action="append", default=[])
parser.add_argument("--build", action="store_true", help="add what the build needs")
parser.add_argument("--lowest", action="store_true", help="pin each to its lower bound")
options = parser.parse_args()
settings = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))


def of_extra(name: str) -> list[str]:
    found = []
    for requirement in settings["project"]["optional-dependencies"][name]:
        if own := re.fullmatch(r"clusterscan\[(.*)\]", requirement):
            found += [item for extra in own[1].split(",") for item in of_extra(extra)]
        else:
            found.append(requirement)
    return found


requirements = [
    *settings["project"]["dependencies"],
    *(settings["build-system"]["requires"] if options.build else []),
    *(item for name in options.extra for item in of_extra(name)),
    *(item for name in options.group for item in settings["dependency-groups"][name]),
]
for requirement in requirements:
    print(requirement.replace(">=", "==") if options.lowest else requirement)
