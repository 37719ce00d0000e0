import json
from types import SimpleNamespace

import pytest

from clusterscan.cli import main


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    """Runs the command line in a scratch folder. Text is split at blanks; paths are not."""
    monkeypatch.chdir(tmp_path)

    def run(*parts):
        argv = [
            w for part in parts for w in (part.split() if isinstance(part, str) else [str(part)])
        ]
        status = main(argv)
        out, err = capsys.readouterr()
        saved = json.loads(out, parse_constant=pytest.fail) if "--json" in argv and out else None
        return SimpleNamespace(status=status, out=out, err=err, json=saved)

    return run
