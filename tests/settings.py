"""The site's own settings, on a data folder that is thrown away."""

import atexit
import os
import shutil
import tempfile

os.environ["CAUDAL_DATA_DIR"] = _folder = tempfile.mkdtemp(prefix="caudal-test-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)

from irrigation_site.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Otherwise every test client lists all the static files as it starts.
WHITENOISE_AUTOREFRESH = True
