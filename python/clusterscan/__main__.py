"""``python -m clusterscan`` is the command line."""

from clusterscan.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
