"""A wheel, and an install from git, each used outside the checkout."""

import subprocess
import sys

import pytest

from tests.cases import ROOT
from tests.server import Server
from tests.site_client import Visitor

PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
ALONE = ["--no-deps", "--no-build-isolation", "--no-index"]


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_it_serves_with_everything_it_needs(tmp_path, source):
    if source == "wheel":
        subprocess.run([*PIP, "wheel", *ALONE, "--wheel-dir", tmp_path, ROOT], check=True)
        package = next(tmp_path.glob("*.whl"))
    elif (ROOT / ".git").exists():
        package = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("This is not a git checkout.")
    subprocess.run([*PIP, "install", *ALONE, "--target", tmp_path / "site", package], check=True)
    server = Server(tmp_path, PYTHONPATH=str(tmp_path / "site"))
    server.command = [str(next((tmp_path / "site").glob("*/caudal*e" if sys.platform == "win32" else "bin/caudal")))]
    try:
        visitor = Visitor(server.start()).set_up()
        assert "31.93 m" in visitor.get(visitor.example("La Gloria 1")) and "70CSPH" in visitor.get("/catalogue/")
        assert all(
            visitor.get(f"/static/{name}") for name in ("caudal.css", "plotly/plotly.min.js", "admin/css/base.css")
        )
        assert "Espacios" in visitor.post("/account/units/", system="metric", language="es")
    finally:
        server.kill()
