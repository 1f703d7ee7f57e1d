"""The Python examples in the READMEs and the manual run as they are."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import TESTDATA


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "crates/gridfiles-py/README.md"])
def test_the_examples_run(page):
    text = (TESTDATA.parent / page).read_text(encoding="utf-8")
    examples = re.findall(r"^```python\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    assert examples
    Path("testdata").symlink_to(TESTDATA)
    for example in examples:
        subprocess.run([sys.executable, "-W", "error::UserWarning", "-c", example], check=True)
