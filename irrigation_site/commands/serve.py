"""Bring the database up to date and serve the site."""

import argparse
import os
import signal
import sys

from hydraulics.messages import refusal
from irrigation_site.commands import terminal

EVERY_ADDRESS = ("0.0.0.0", "::")


def port(text: str) -> int:
    if not 0 <= int(text) <= 65535:
        raise ValueError(text)
    return int(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=port, default=8000, help="default 8000; 0 picks a free one")
    parser.add_argument("--host", default="127.0.0.1", help="default 127.0.0.1, which serves this computer alone")


def run(options: argparse.Namespace) -> None:
    host = f"[{options.host}]" if ":" in options.host else options.host
    own_names = (
        "*"
        if options.host in EVERY_ADDRESS and not os.environ.get("CAUDAL_URL")
        else f"localhost,127.0.0.1,[::1],{host}"
    )
    os.environ.setdefault("CAUDAL_ALLOWED_HOSTS", own_names)
    os.environ["DJANGO_SETTINGS_MODULE"] = "irrigation_site.settings"

    import waitress
    from django.conf import settings
    from django.core.wsgi import get_wsgi_application
    from django.db import connections

    application = get_wsgi_application()
    from designs.accounts.first_run import setup_path
    from irrigation_site import background, backups

    # Behind the HTTPS proxy every request counts as secure. The body's limit leaves room for a 10 MB file in a form.
    tuning = {
        "ident": "Caudal",
        "url_scheme": "https" if settings.IS_HTTPS else "http",
        "max_request_body_size": 64 << 20,
    }
    try:
        server = waitress.create_server(application, host=options.host, port=options.port, threads=4, **tuning)
    except (OSError, ValueError) as error:
        text = "Cannot serve on %(host)s, port %(port)s: %(reason)s. Choose another with --host or --port."
        raise refusal(text, host=host, port=options.port, reason=getattr(error, "strerror", error)) from None
    with terminal.on_the_site():
        backups.migrate()
    chosen_port = getattr(server, "effective_port", options.port)
    address = f"http://{'127.0.0.1' if options.host in EVERY_ADDRESS else host}:{chosen_port}"
    address = settings.SITE_URL or address
    print(f"Data is kept in {settings.DATA_DIR}")
    if path := setup_path():
        print(f"Create the administrator's account at this link, which works once:\n\n    {address}{path}\n")
    print(f"Caudal is running at {address}/ (Ctrl+C stops it)", flush=True)
    connections.close_all()
    background.start_in_server()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    server.run()
