"""Sets Caudal up in `.venv`, then runs it.

python3 run.py            serve the site
python3 run.py test       run the tests; further arguments go to pytest
python3 run.py ARGS...    run `caudal ARGS...`
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def make_venv() -> None:
    made_with = VENV / "made-with"
    if PYTHON.exists() and made_with.exists() and made_with.read_text(encoding="utf-8") == sys.version:
        return
    if Path(sys.prefix).resolve() == VENV.resolve():
        return
    say("Making the Python environment in .venv")
    try:
        venv.create(VENV, clear=True, with_pip=True, symlinks=os.name != "nt")
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"Could not make {VENV}: {error}\nOn Debian or Ubuntu, install the package python3-venv.")
    made_with.write_text(sys.version, encoding="utf-8")


def install(name: str) -> None:
    """Installs a requirements file, unless this very version of it is installed."""
    stamp, digest = VENV / f"{name}.installed", hashlib.sha256((ROOT / name).read_bytes()).hexdigest()
    if stamp.exists() and stamp.read_text() == digest:
        return
    say(f"Installing {name}. This needs the internet, once.")
    command = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-r", str(ROOT / name)]
    if subprocess.call(command, stdin=subprocess.DEVNULL, stdout=sys.stderr):
        sys.exit(f"Could not install {name}. Check the connection and run this again.")
    stamp.write_text(digest)


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"Caudal needs Python 3.11 or later. This is {sys.version.split()[0]}.")
    make_venv()
    install("requirements.txt")
    if arguments[:1] == ["test"]:
        install("requirements-dev.txt")
        os.chdir(ROOT)
        command = [str(PYTHON), "-m", "pytest", *arguments[1:]]
    else:
        # -P keeps files in the user's folder from shadowing our modules.
        command = [str(PYTHON), "-P", "-m", "irrigation_site", *(arguments or ["serve"])]
    os.environ["PYTHONPATH"] = str(ROOT)
    if os.name != "nt":
        # Becoming the program, where the system allows it, lets a signal sent to this process reach it.
        os.execv(command[0], command)
    try:
        return subprocess.call(command)
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
