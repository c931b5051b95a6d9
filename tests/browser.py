"""A page in headless Chromium."""

import shutil
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=60_000)


@contextmanager
def opened(file, address="", width=1280, excused=()):
    """The page must raise no error, and ask for nothing but itself."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page, troubles = browser.new_page(viewport={"width": width, "height": 800}), []
        page.on("pageerror", lambda error: troubles.append(error.stack))
        page.on("console", lambda line: is_error(line, excused) and troubles.append(line.text))
        page.on("request", lambda sent: sent.url.startswith("http") and troubles.append(sent.url))
        page.goto(f"{file.as_uri()}#{address}")
        yield page
        browser.close()
    assert troubles == []


def is_error(line, excused):
    said = line.text + line.location["url"]
    return line.type == "error" and not any(text in said for text in excused)


def settled(page):
    expect(page.locator("body")).to_have_attribute("aria-busy", "false")
    return page


def figure(page, name):
    return settled(page).inner_text(f"#figure-{name}")
