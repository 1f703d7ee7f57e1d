"""The examples in the READMEs and the manual run as they are, and print what they show.

The blocks of a page run in order, in one folder. A `console` block has shell commands after `$`, a
`pycon` block has Python after `>>>`, and a `python` block is run without a look at its output. In
the output that a page shows, `...` stands for any text.

With GRIDFILES_UPDATE_MANUAL set, an output that differs is written into its page instead.
"""

import contextlib
import doctest
import io
import os
import re
import subprocess
import sysconfig
from pathlib import Path

import pytest
from support import TESTDATA

ROOT = TESTDATA.parent
BLOCK = re.compile(r"^```(console|pycon|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)
PATHS = [ROOT / "README.md", *ROOT.glob("docs/**/*.md"), *ROOT.glob("crates/*/README.md")]
PAGES = sorted(path for path in PATHS if BLOCK.search(path.read_text(encoding="utf-8")))
# What is typed, and then what it prints.
STEPS = {
    "console": re.compile(r"(^\$ .*\n)((?:(?!\$ ).*\n)*)", re.MULTILINE),
    "pycon": re.compile(r"(^>>> .*\n(?:\.\.\. .*\n)*)((?:(?!>>> ).*\n)*)", re.MULTILINE),
}


def run_shell(typed, _):
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    return subprocess.run(
        ["bash", "-c", typed.removeprefix("$ ")],
        env=os.environ | {"PATH": path},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    ).stdout


def run_python(typed, names):
    source = "".join(line[4:] for line in typed.splitlines(keepends=True))
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(compile(source + "\n", "<manual>", "single"), names)
    return printed.getvalue()


@pytest.mark.filterwarnings("ignore:.*aux.json, which belongs")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_the_examples_print_what_they_show(page):
    Path("testdata").symlink_to(TESTDATA)
    names = {}

    def with_true_output(block):
        language, code = block.groups()
        if language == "python":
            exec(code, names)
            return block[0]

        def run_step(step):
            typed, shown = step.groups()
            printed = (run_shell if language == "console" else run_python)(typed, names)
            is_right = doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS)
            return step[0] if is_right else typed + printed

        return f"```{language}\n{STEPS[language].sub(run_step, code)}```"

    text = page.read_text(encoding="utf-8")
    true_text = BLOCK.sub(with_true_output, text)
    if "GRIDFILES_UPDATE_MANUAL" in os.environ:
        page.write_text(true_text, encoding="utf-8")
        for picture in set(Path().glob("*.png")) & {
            Path(name) for name in re.findall(r"\]\((.*?)\)", text)
        }:
            (page.parent / picture).write_bytes(picture.read_bytes())
    else:
        assert true_text == text
