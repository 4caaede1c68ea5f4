"""Wrong edits that small instances hide, each made on a copy, with `audit` alone as the judge.

Exit 1 unless the audit fails on every one. To save time, it audits one claim that each bears on.
"""

import argparse
import compileall
import json
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path
from py_compile import PycInvalidationMode

ROOT = Path(__file__).resolve().parents[2]
EDITS = tomllib.loads(Path(__file__).with_name("edits.toml").read_text())["edit"]


def audit(copy, claims):
    """The exit code, and what was not as expected."""
    command = [sys.executable, "-B", "-m", "highway_verify", "audit", "--json", *claims]
    environment = {**os.environ, "PYTHONPATH": str(copy)}
    done = subprocess.run(command, cwd=copy, env=environment, capture_output=True, text=True)
    if not done.stdout:
        sys.exit(f"{done.stderr}\nthe audit of {', '.join(claims)} gave no verdicts")
    results = json.loads(done.stdout)["claims"]
    return done.returncode, [problem for result in results for problem in result["problems"]]


def is_caught(copy, edit):
    file = copy / "highway_verify" / edit["file"]
    original = file.read_text()
    file.write_text(original.replace(edit["old"], edit["new"]))
    code, problems = audit(copy, [edit["claim"]])
    file.write_text(original)
    reasons = [problem for problem in problems if not problem.startswith("The verdict is")]
    print(f"{'caught' if code == 1 else 'MISSED'}: {edit['name']}", *reasons[:1], sep="\n    ")
    return code == 1


def main(only, control, copy):
    ignored = shutil.ignore_patterns("__pycache__")
    shutil.copytree(ROOT / "highway_verify", copy / "highway_verify", ignore=ignored)
    # By hash, since an edited file can have the same size and second as its cache.
    compileall.compile_dir(copy, quiet=1, invalidation_mode=PycInvalidationMode.CHECKED_HASH)
    edits = [edit for edit in EDITS if any(text in edit["name"] for text in only)]
    if not edits:
        sys.exit("no edit matches")
    for edit in edits:
        if (copy / "highway_verify" / edit["file"]).read_text().count(edit["old"]) != 1:
            sys.exit(f"{edit['name']}: {edit['file']} does not hold {edit['old']!r} exactly once")
    if control and audit(copy, sorted({edit["claim"] for edit in edits}))[0] != 0:
        sys.exit("the audit fails without any edit")
    caught = sum(is_caught(copy, edit) for edit in edits)
    print(f"{caught} of {len(edits)} edits fail the audit")
    return int(caught < len(edits))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*", default=[""], help="text in the names of edits to run")
    parser.add_argument("--no-control", action="store_true", help="skip the run without an edit")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(main(arguments.only, not arguments.no_control, Path(folder)))
