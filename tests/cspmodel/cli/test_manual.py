"""The examples in docs/commands.md, run as they are written."""

import re
import shlex
import subprocess
import sys

import pytest

from tests.support.commands import MODELS

MANUAL = (MODELS.parent / "docs" / "commands.md").read_text(encoding="utf-8")
PROGRAMS = "".join(
    f'{name}() {{ {shlex.quote(sys.executable)} -m {name} "$@"; }}\n'
    for name in ("cspmodel", "satcore")
)


@pytest.mark.parametrize(
    "script", re.findall(r"```sh\n(.*?)```", MANUAL, re.DOTALL), ids=lambda text: text.split()[1]
)
def test_example_runs(script, tmp_path):
    (tmp_path / "models").symlink_to(MODELS)
    done = subprocess.run(["sh", "-ec", PROGRAMS + script], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0 and done.stdout, done.stderr
