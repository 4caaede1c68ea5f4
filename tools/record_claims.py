"""Enters an export of the whole audit into the checker's record, as its version's edition.

    python tools/record_claims.py FOLDER

`make record` runs it after a built-in statement has changed on purpose. Raise the version first if
the present one has been released, since its exports must still pass.
"""

import json
import sys
from pathlib import Path

from highway_verify.checker.foundations import AXIOMS
from highway_verify.checker.record import BROKEN, RECORD, as_recorded, symbols_in
from highway_verify.files.atomic import write_atomically


def edition(folder):
    manifest = json.loads((folder / "manifest.json").read_text())
    symbols = {symbol["name"]: symbol for symbol in manifest["symbols"]}
    axioms, cites = {}, {}
    for step in manifest["steps"]:
        cites[step["id"]] = {name for k in step["premises"] for name in cites.get(k, ())}
        if step["rule"] == "axiom":
            axioms[step["name"]] = {key: step[key] for key in ("statement", "meaning")}
            cites[step["id"]] = set() if step["statement"] in AXIOMS else {step["name"]}

    def entry(claim):
        if claim["verdict"] != "refuted":
            return {
                "statement": as_recorded(claim["statement"]),
                "cites": sorted(cites[claim["step"]]),
            }
        files = (json.loads((folder / c["file"]).read_text()) for c in claim["counterexamples"])
        broken = [{key: file[key] for key in BROKEN if file.get(key)} for file in files]
        return {"breaks": [each for k, each in enumerate(broken) if each not in broken[:k]]}

    claims = {claim["id"]: entry(claim) for claim in manifest["claims"]}
    texts = (each.get("statement", "") for each in (*manifest["claims"], *axioms.values()))
    used = set(symbols_in(texts, symbols))
    kept = {name: symbol for name, symbol in symbols.items() if name in used}
    version = manifest["versions"]["highway-verify"]
    return {version: {"claims": claims, "axioms": axioms, "symbols": kept}}


if __name__ == "__main__":
    editions = json.loads(RECORD.read_text()) | edition(Path(sys.argv[1]))
    write_atomically(RECORD, json.dumps(editions, indent=1) + "\n")
