import os
import subprocess
import sys
from pathlib import Path

import pytest

LINE = Path(__file__).parents[2] / "examples/line.json"


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (["search", "line-cut", "--bound", "3.9", "--items", "1", "--save"], 1),
        (["solve", LINE, "--certificate"], 0),
        (["solve", LINE, "--json", "--certificate"], 0),
        (["audit", "claim-4.1", "--junit"], 0),
    ],
)
def test_a_closed_pipe_costs_neither_the_file_nor_the_exit_code(tmp_path, arguments, code):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "highway_verify", *arguments, tmp_path / "saved"]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, text=True)
    os.close(writer)
    assert done.returncode == code, done.stderr
    assert (tmp_path / "saved").stat().st_size > 0
    assert "BrokenPipe" not in done.stderr
