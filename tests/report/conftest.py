from dataclasses import dataclass, field
from html.parser import HTMLParser

import pytest

from highway_verify.report.html.page import write_page

ODD_TEXT = r"<script>x()</script> <img src=a.png> & $\frac{ {{ 7*7 }} a_b <= l " + "w" * 120
CLAIMS = f"""
from highway_verify.claims import Claim, search

ODD = {ODD_TEXT!r}
CLAIMS = [
    Claim("findings", ODD, ODD, checks=[search("line-cut", "3.9")], expected="refuted"),
    Claim("hopeful", ODD, ODD, checks=[search("tree-cut", "3")], depends_on=["claim-4.1"]),
    Claim("unchecked-" + "x" * 90, "", "", depends_on=["findings", "hopeful"]),
    Claim("deep", "", "", depends_on=["unchecked-" + "x" * 90, "findings"]),
]
"""


@dataclass
class Element:
    tag: str
    attributes: dict
    children: list = field(default_factory=list)

    @property
    def text(self):
        return " ".join(self._raw().split())

    def _raw(self):
        return "".join(c if isinstance(c, str) else c._raw() for c in self.children)

    def all(self, tag=None, **attributes):
        found = []
        for child in (c for c in self.children if isinstance(c, Element)):
            if tag in (None, child.tag) and attributes.items() <= child.attributes.items():
                found.append(child)
            found += child.all(tag, **attributes)
        return found

    def __getitem__(self, name):
        (element,) = self.all(id=name)
        return element


class Page(HTMLParser):
    """Parsing fails on a tag that is closed out of order."""

    def __init__(self, path):
        super().__init__()
        self.source = path.read_text(encoding="utf-8")
        self.root = Element("", {})
        self._open = [self.root]
        self.feed(self.source)
        assert self._open == [self.root]

    def handle_starttag(self, tag, attributes):
        element = Element(tag, dict(attributes))
        self._open[-1].children.append(element)
        if tag not in ("meta", "link"):
            self._open.append(element)

    def handle_endtag(self, tag):
        assert self._open.pop().tag == tag

    def handle_data(self, data):
        self._open[-1].children.append(data)


@pytest.fixture(scope="session")
def read_page():
    return Page


@pytest.fixture(scope="session")
def odd_text():
    return ODD_TEXT


@pytest.fixture(scope="session")
def full_page(full_report, tmp_path_factory):
    path = tmp_path_factory.mktemp("full") / "audit.html"
    assert write_page(path, full_report, []) == []
    return Page(path)


@pytest.fixture(scope="session")
def users_page(cli, tmp_path_factory):
    """A user's claims with awkward text and long ids, in a run that goes wrong."""
    folder = tmp_path_factory.mktemp("user")
    (folder / "my claims.py").write_text(CLAIMS)
    run = cli("audit", "my claims.py", "--html", "new/page.html", cwd=folder)
    assert run.code == 1, run.err
    return Page(folder / "new/page.html")
