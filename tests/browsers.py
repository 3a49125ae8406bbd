"""Headless Chromium, and a workbench for it to visit."""

import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from importlib.util import find_spec


def why_no_browser():
    if not (find_spec("selenium") and shutil.which("chromium") and shutil.which("chromedriver")):
        return "Selenium, Chromium or its driver is not installed"
    return "Chromium would inherit the sanitizer" if "libasan" in os.environ.get("LD_PRELOAD", "") else None


def open_browser():
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    flags = ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking"]
    flags += ["disable-component-update", "disable-sync", "window-size=1280,860"] + ["no-sandbox"] * (os.geteuid() == 0)
    for flag in flags:
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    return webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver")))


@contextmanager
def running_workbench(*arguments, **options):
    """The process, with the `address` that it printed."""
    command = [sys.executable, "-m", "bddcalc", *(arguments or ["web", "--no-browser"])]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True, **options) as process:
        try:
            process.address = process.stdout.readline().strip()
            yield process
        finally:
            process.kill()
