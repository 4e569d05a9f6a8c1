"""A signed-in visitor to a real server, over plain HTTP."""

import re
from http.cookiejar import CookieJar
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

PASSWORD = "a long enough phrase"


class Visitor:
    def __init__(self, server):
        self.server, self.cookies = server, CookieJar()
        self.opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(self.cookies))

    def get(self, path, data=None):
        with self.opener.open(self.server.url + path, data, timeout=60) as response:
            self.path = response.url.removeprefix(self.server.url)
            return response.read().decode()

    def post(self, path, **fields):
        token = next(cookie.value for cookie in self.cookies if cookie.name == "csrftoken")
        return self.get(path, urlencode({"csrfmiddlewaretoken": token, **fields}, doseq=True).encode())

    def set_up(self):
        path = self.server.setup_link.removeprefix(self.server.url)
        self.get(path)
        self.examples = self.post(path, username="admin", password1=PASSWORD, password2=PASSWORD, system="metric")
        return self

    def example(self, name):
        return re.search(rf'href="(/designs/\d+/)">{re.escape(name)}', self.examples)[1]
