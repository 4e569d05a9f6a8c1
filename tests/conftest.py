import os

import pytest
from hypothesis import settings

pytest_plugins = ["tests.fixtures"]

settings.register_profile("caudal", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("caudal")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"In CI a skip is a failure: {report.longrepr}"
    return report


@pytest.fixture
def caudal(capsys):
    """Runs the command in this process, and gives its exit code, output and error output."""
    from irrigation_site.cli import main

    def run(*arguments):
        code = main([str(argument) for argument in arguments])
        return code, *capsys.readouterr()

    return run
