import os
import shutil
import subprocess
import sys

import pytest
from django.conf import settings

SKIPS = {
    "a test": "import pytest\ndef test_it():\n    pytest.skip('No browser.')\n",
    "a module": "import pytest\npytest.skip('No browser.', allow_module_level=True)\n",
}


@pytest.mark.parametrize("source", SKIPS.values(), ids=SKIPS)
@pytest.mark.parametrize(("ci", "passes"), [("", True), ("true", False)])
def test_a_skip_fails_in_ci_and_nowhere_else(tmp_path, source, ci, passes):
    shutil.copy(settings.BASE_DIR / "tests" / "conftest.py", tmp_path)
    (tmp_path / "test_skipping.py").write_text(source)
    (tmp_path / "test_passing.py").write_text("def test_it():\n    pass\n")
    environment = os.environ | {"CI": ci, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTHONPATH": str(settings.BASE_DIR)}
    command = [sys.executable, "-m", "pytest", "-ra"]
    result = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert (result.returncode == 0) == passes
    assert "No browser." in result.stdout
