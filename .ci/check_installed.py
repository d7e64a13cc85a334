"""Try the Regolario installed beside this Python as a new user would, in an empty folder."""

import re
import socket
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.error import HTTPError, URLError
from urllib.request import ProxyHandler, build_opener

import regolario

CHECKOUT = Path(__file__).resolve().parents[1]
INSTALLED = Path(regolario.__file__).parent
COMMAND = Path(sys.executable).with_name("regolario")
FOLDERS = {"app": "", **{name: name for name in ("schema", "extract", "calc", "db", "web", "corpus")}}


def check_files():
    assert CHECKOUT not in INSTALLED.parents, f"{INSTALLED} is inside the checkout"
    for folder, package in FOLDERS.items():
        listing = subprocess.check_output(["git", "ls-files", "-z"], cwd=CHECKOUT / folder, text=True)
        missing = [name for name in listing.split("\0") if not (INSTALLED / package / name).exists()]
        assert not missing, f"in {folder}/ but not packaged: {missing}"


def free_port():
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        return listener.getsockname()[1]


def fetch(server, url):
    """Waits for the server to start."""
    deadline = time.monotonic() + 60
    while True:
        try:
            with build_opener(ProxyHandler({})).open(url, timeout=60) as response:
                return response.read().decode()
        except URLError as error:
            if isinstance(error, HTTPError) or server.poll() is not None or time.monotonic() > deadline:
                raise
            time.sleep(0.2)


def check_pages(folder):
    port = free_port()
    site = f"http://127.0.0.1:{port}"
    with subprocess.Popen([COMMAND, "serve", "--port", str(port)], cwd=folder) as server:
        try:
            home = fetch(server, site)
            assert "Aurora" in home, "the home page lists no fund of the corpus"
            assets = re.findall(r'<(?:link|script)[^>]* (?:href|src)="(/[^"]+)"', home)
            assert assets, "the home page has no style sheet"
            for path in (*assets, "/compare", "/review"):
                fetch(server, site + path)
            assert "<mark" in fetch(server, f"{site}/search?q=commissione"), "the search finds nothing"
        finally:
            server.terminate()


if __name__ == "__main__":
    check_files()
    with TemporaryDirectory() as folder:
        subprocess.run([COMMAND, "--help"], check=True, cwd=folder, stdout=subprocess.DEVNULL)
        subprocess.run([COMMAND, "ingest", "--corpus"], check=True, cwd=folder)
        check_pages(folder)
    print("The installed package ingests and serves its corpus.")
