"""The page in headless Chromium, in a frame as narrow as a small phone."""

import json
import os
import re
import shutil
import subprocess
from functools import partial
from html import unescape
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
pytestmark = [
    pytest.mark.xdist_group("audit"),
    pytest.mark.skipif(not CHROMIUM and os.environ.get("CI") != "true", reason="needs chromium"),
]

FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    *(["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
]
INSPECTOR = """<!DOCTYPE html><link rel="icon" href="data:,"><output></output>
<iframe src="page.html" style="width:320px;height:600px;border:0"></iframe>
<script>
onload = () => {
  const view = frames[0], page = view.document, all = query => [...page.querySelectorAll(query)];
  all("details").forEach(details => details.open = true);
  const ids = all("[id]").map(element => element.id);
  const links = all("*").flatMap(element => [...element.attributes]).flatMap(({localName, value}) =>
    localName == "href" ? [value] : [...value.matchAll(/url\\((.*?)\\)/g)].map(match => match[1]));
  const isCut = text => {
    const box = text.getBoundingClientRect(), svg = text.closest("svg").getBoundingClientRect();
    return box.left < svg.left - 1 || box.right > svg.right + 1 || box.bottom > svg.bottom + 1;
  };
  document.querySelector("output").textContent = JSON.stringify({
    overflow: page.documentElement.scrollWidth > page.documentElement.clientWidth,
    requests: view.performance.getEntriesByType("resource").map(r => r.name.split("/").pop()),
    broken_links: links.filter(link => link != "data:," && !ids.some(id => link == "#" + id)),
    repeated_ids: ids.filter((id, place) => ids.indexOf(id) != place),
    cut_labels: all("svg text").filter(isCut).map(text => text.textContent),
    scripts: all("script").length,
  });
};
</script>"""


@pytest.fixture
def faults(tmp_path):
    assert CHROMIUM, "CI must install chromium"
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path)
    (tmp_path / "inspector.html").write_text(INSPECTOR)

    def inspect(source):
        (tmp_path / "page.html").write_text(source, encoding="utf-8")
        address = f"http://127.0.0.1:{server.server_port}/inspector.html"
        command = [
            CHROMIUM,
            *FLAGS,
            f"--user-data-dir={tmp_path / 'profile'}",
            "--dump-dom",
            address,
        ]
        dom = subprocess.run(
            command, capture_output=True, text=True, check=True, timeout=120
        ).stdout
        found = json.loads(unescape(re.search("<output>(.*?)</output>", dom)[1]))
        return {fault: cases for fault, cases in found.items() if cases}

    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        yield inspect
        server.shutdown()


def test_the_papers_page_fits_and_stands_alone(faults, full_page):
    assert faults(full_page.source) == {}


def test_a_users_page_fits_and_stands_alone(faults, users_page):
    assert faults(users_page.source) == {}


def test_the_inspection_sees_each_fault(faults):
    assert faults(
        '<!DOCTYPE html><p id="a" style="width:400px"><a id="a" href="#b">b</a></p>'
        "<script></script>"
        '<img src="stray.png"><svg width="20" height="20"><text y="15">too long</text></svg>'
    ) == {
        "overflow": True,
        "requests": ["stray.png"],
        "broken_links": ["#b"],
        "repeated_ids": ["a"],
        "cut_labels": ["too long"],
        "scripts": 1,
    }
