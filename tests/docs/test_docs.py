import re
import shlex
import shutil
from pathlib import Path

import pytest

import highway_verify
from highway_verify import claims, steps, strategies

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def examples():
    """Each block's commands, with the lines shown under them."""
    for page in PAGES:
        for block in blocks(page, "console"):
            steps = [each.splitlines() for each in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]]
            yield pytest.param(steps, id=f"{page.stem}: {steps[0][0][15:75]}")


def squeezed(text):
    return " ".join(text.split())


@pytest.mark.parametrize("commands", list(examples()))
def test_a_documented_command_prints_what_is_shown(cli, tmp_path, commands):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    named = {"examples"}
    for command, *shown in commands:
        program, *arguments = shlex.split(command)
        run = cli(*arguments, cwd=tmp_path)
        assert program == "highway-verify"
        assert run.code == run.out.startswith(("refuted", "FAILED")), run.err
        printed = iter(map(squeezed, run.out.splitlines()))
        for line in shown:
            assert line == "..." or squeezed(line) in printed, run.out
        named |= {*arguments, *re.findall(r"^Saved as ([^/]+)", run.out, re.MULTILINE)}
    assert {path.name for path in tmp_path.iterdir()} <= named


def test_the_tutorials_project_is_proved(cli, tmp_path):
    page = ROOT / "docs/tutorial.md"
    algorithm, _ = blocks(page, "python")
    for quoted in (algorithm, *blocks(PAGES[0], "python")):
        assert quoted in (ROOT / "examples/my_algorithm.py").read_text()
    (tmp_path / "my_algorithm.py").write_text(algorithm)
    (tmp_path / "pyproject.toml").write_text(*blocks(page, "toml"))
    run = cli("gate", "--json", cwd=tmp_path)
    assert (run.code, run.json["verdict"]) == (0, "proved")


@pytest.mark.xdist_group("audit")
def test_the_readmes_findings_are_those_of_a_real_audit(full_report):
    rows = re.findall(
        r"^\| ((?:thm|claim|rem)-.*?) \| (\w+) \|", PAGES[0].read_text(), re.MULTILINE
    )
    written = {name: verdict for names, verdict in rows for name in names.split(", ")}
    assert written == {result.claim.id: result.verdict for result in full_report.results}


def test_the_python_example_runs():
    (example,) = blocks(ROOT / "docs/python-api.md", "python")
    assert "assert" in example
    exec(example, {})


def test_the_page_on_claims_quotes_the_files_that_it_audits():
    files = (ROOT / "examples" / name for name in ("my_claims.py", "unit_cut.py"))
    source = squeezed("".join(file.read_text() for file in files))
    quoted = blocks(ROOT / "docs/writing-a-claim.md", "python")
    assert len(quoted) == 7
    assert [block for block in quoted if squeezed(block) not in source] == []


@pytest.mark.parametrize(
    "module", [highway_verify, steps, strategies, claims], ids=lambda m: m.__name__
)
def test_every_public_name_exists_and_is_documented(module):
    text = "".join(
        (ROOT / "docs" / page).read_text() for page in ("python-api.md", "writing-a-claim.md")
    )
    for name in module.__all__:
        assert getattr(module, name) is not None
        assert re.search(rf"`{name}[`(.]", text), name


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
