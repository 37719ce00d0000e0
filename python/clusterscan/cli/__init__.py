"""The command line.

A command is a module with two functions, and a docstring that is its help:

- ``add_arguments(parser)`` declares its own options, and those of `_options` that apply to it;
- ``run(args, console)`` reads its files and returns the result of a scan.

`_main` does the rest: the options for output, the checks before a scan, printing, saving, errors.
"""

from clusterscan.cli._main import main

__all__ = ["main"]
