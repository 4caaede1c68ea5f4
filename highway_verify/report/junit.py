"""JUnit XML, which CI servers show as a list of tests."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from highway_verify.files.atomic import write_atomically

_FORBIDDEN_IN_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


@dataclass(frozen=True)
class JUnitCase:
    """`message` is one line on why a case did not pass, and `details` is the whole report."""

    name: str
    status: Literal["pass", "fail", "undecided"]
    message: str = ""
    details: str = ""
    seconds: float = 0.0


def junit_xml(suite: str, cases: Sequence[JUnitCase]) -> str:
    """An undecided case is an error and not a skip, which CI servers would show as green."""
    totals = {
        "name": _legal(suite),
        "tests": str(len(cases)),
        "failures": str(sum(case.status == "fail" for case in cases)),
        "errors": str(sum(case.status == "undecided" for case in cases)),
        "time": f"{sum(case.seconds for case in cases):.3f}",
    }
    root = Element("testsuites", totals)
    parent = SubElement(root, "testsuite", totals, skipped="0")
    for case in cases:
        names = {"classname": _legal(suite), "name": _legal(case.name)}
        element = SubElement(parent, "testcase", names, time=f"{case.seconds:.3f}")
        if case.status == "pass":
            body = SubElement(element, "system-out")
        else:
            tag = "failure" if case.status == "fail" else "error"
            body = SubElement(element, tag, type=case.status, message=_legal(case.message))
        body.text = _legal(case.details)
    indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{tostring(root, encoding="unicode")}\n'


def write_junit(path: Path | str, suite: str, cases: Sequence[JUnitCase]) -> None:
    write_atomically(path, junit_xml(suite, cases))


def _legal(text: str) -> str:
    return _FORBIDDEN_IN_XML.sub(lambda found: ascii(found[0])[1:-1], text)
