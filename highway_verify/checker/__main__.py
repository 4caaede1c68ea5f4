"""The checker as a program of its own: `python -m checker PATH`, beside a copy of this folder."""

import json
import sys
from argparse import ArgumentParser
from io import TextIOWrapper
from pathlib import Path

from .dispatch import SOLVERS, check_path
from .errors import Unreadable
from .fields import FORMAT


def main() -> int:
    parser = ArgumentParser(f"python -m {__package__}", description="Re-check saved evidence.")
    parser.add_argument("path", type=Path, help="a counterexample, a certificate or an export")
    parser.add_argument("--solver", choices=SOLVERS, help="the solver for an export's steps")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    arguments = parser.parse_args()
    if isinstance(sys.stdout, TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        result = check_path(arguments.path, arguments.solver)
    except Unreadable as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except Exception as error:  # Exit code 1 would mean that the evidence was rejected.
        print(f"internal error: {error!r}", file=sys.stderr)
        return 3
    if arguments.json:
        print(json.dumps({"format": FORMAT, **result.to_json()}, indent=2))
    else:
        print("\n".join(result.lines))
    return result.exit_code


if __name__ == "__main__":
    sys.exit(main())
