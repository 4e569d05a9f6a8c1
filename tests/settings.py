"""The site's own settings, on a data folder that is thrown away."""

import atexit
import os
import shutil
import tempfile

from tests.server import postgres_url

os.environ["CAUDAL_DATA_DIR"] = _folder = tempfile.mkdtemp(prefix="caudal-test-")
for _name in [name for name in os.environ if name.startswith("CAUDAL_") and name != "CAUDAL_DATA_DIR"]:
    del os.environ[_name]
if os.environ.get("TEST_ON_POSTGRES"):
    os.environ["CAUDAL_DATABASE_URL"] = postgres_url()
atexit.register(shutil.rmtree, _folder, ignore_errors=True)

from irrigation_site.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Otherwise every test client lists all the static files as it starts.
WHITENOISE_AUTOREFRESH = True
