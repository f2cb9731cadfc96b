"""The examples in the manual and in the docstrings run as written."""

import ast
import doctest
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
SOURCES = [
    path
    for folder in ("fast", "reference", "proofs_check")
    for path in sorted((ROOT / folder).rglob("*.py"))
    if ">>> " in path.read_text(encoding="utf-8")
]
PAGES = [
    ROOT / "README.md",
    ROOT / "CONTRIBUTING.md",
    ROOT / "examples" / "README.md",
    *sorted(ROOT.glob("docs/*.md")),
]


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "Agg")
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")


@pytest.mark.parametrize("page", [p for p in PAGES if ">>> " in p.read_text("utf-8")], ids=lambda p: p.name)
def test_page_examples(page):
    text = re.sub(r"^```.*$", "", page.read_text("utf-8"), flags=re.MULTILINE)
    examples = doctest.DocTestParser().get_doctest(text, {"__name__": "__main__"}, page.name, str(page), 0)
    failed, tried = doctest.DocTestRunner(optionflags=FLAGS).run(examples)
    assert tried > 0
    assert failed == 0


def test_the_readmes_commands_run_as_typed():
    text = (ROOT / "README.md").read_text("utf-8").replace("\\\n", "")
    blocks = "".join(re.findall(r"^```(?:sh|console)\n(.*?^```\n)", text, re.DOTALL | re.MULTILINE))
    command_and_output = r"^(?:\$ )?(staircode.*?)\n(.*?)^(?=staircode|\$ |```)"
    commands = re.findall(command_and_output, blocks, re.DOTALL | re.MULTILINE)
    assert len(commands) >= 3
    for line, shown in commands:
        program, *arguments = shlex.split(line, comments=True)
        command = [sys.executable, "-X", "utf8", "-m", program.replace("-", "_"), *arguments]
        done = subprocess.run(command, capture_output=True, encoding="utf-8")
        assert done.returncode == 0, done.stderr
        assert not shown or doctest.OutputChecker().check_output(shown, done.stdout, FLAGS), done.stdout


@pytest.mark.parametrize("path", SOURCES, ids=lambda p: p.relative_to(ROOT).as_posix())
def test_docstring_examples(path):
    """They are read from the source: `doctest.testmod` would pass over whatever has a public `__module__`."""
    runner, parser = doctest.DocTestRunner(optionflags=FLAGS), doctest.DocTestParser()
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Expr) and isinstance(text := getattr(node.value, "value", None), str):
            runner.run(
                parser.get_doctest(text, {"__name__": "__main__"}, path.name, str(path), node.lineno - 1)
            )
    assert runner.tries > 0
    assert runner.failures == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#\s]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
