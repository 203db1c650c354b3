"""Start JupyterLab on the checkout, and follow links in it."""

import json
import os
import re
import subprocess
import time
from contextlib import contextmanager

from built_site import ROOT
from playwright.sync_api import expect

#: Part of a link's address in Chapter 11, from the top down, and the text that it leads to.
LINKS = {
    "cell-id=menke2026": re.compile(r"^[^(]*Menke\. .*2026"),
    "10-from-cones": "From cones to a metric",
    "ledger.md": "Reproduction ledger",
}
#: From the end it starts again, since a cell may go by before it is drawn.
NEXT_SCREEN = """cells => {
  const before = cells.scrollTop;
  cells.scrollBy(0, 600);
  if (cells.scrollTop === before) cells.scrollTo(0, 0);
}"""


@contextmanager
def running_lab(python, options, home):
    """Yield the address and token of a server that has none of this machine's settings."""
    environment = {k: v for k, v in os.environ.items() if not k.startswith("JUPYTER")}
    for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"):
        environment[name] = str(home)
    offline = ["--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    offline += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    local = ["--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0"]
    command = [python, "-m", "jupyterlab", *options, *offline, *local]
    with subprocess.Popen(command, cwd=ROOT, env=environment) as server:
        try:
            while not any(home.glob("jpserver-*-open.html")):
                assert server.poll() is None, "JupyterLab did not start"
                time.sleep(0.2)
            facts = json.loads(next(home.glob("jpserver-*.json")).read_text(encoding="utf-8"))
            yield facts["url"], facts["token"]
        finally:
            server.terminate()


def follow_each_kind_of_link(browser, lab, clicks=1):
    """Click links in a chapter, and see that each brings its target into view."""
    address, token = lab
    tab = browser.new_page(viewport={"width": 1280, "height": 900})
    tab.set_default_timeout(90_000)
    tab.route(lambda url: not url.startswith(address), lambda route: route.abort())
    tab.route(  # so that no notebook is saved
        "**/api/contents/**",
        lambda route: route.abort() if route.request.method == "PUT" else route.continue_(),
    )
    chapter = "11-reproducing-the-paper.ipynb"
    tab.goto(f"{address}lab/tree/notebooks/{chapter}?token={token}")
    front = tab.locator(".jp-MainAreaWidget:not(.lm-mod-hidden)")
    front.locator(".myst h1").wait_for()
    for link, text in LINKS.items():
        for _ in range(clicks):
            tab.get_by_role("tab", name=chapter).click()
            for _ in range(200):  # JupyterLab 4.4 holds only the cells in view
                if front.locator(f"a[href*='{link}']").count():
                    break
                front.locator(".jp-WindowedPanel-outer").evaluate(NEXT_SCREEN)
                tab.wait_for_timeout(250)
            # A link has its handler once its address is that of one of the server's files.
            front.locator(f"a[href*='/files/'][href*='{link}']").first.dispatch_event("click")
            expect(tab.get_by_role("tab", name=chapter)).to_have_attribute(
                "aria-selected", "false", timeout=60_000
            )
            front.locator(".myst").first.wait_for(state="attached")
        shown = front.locator(".myst :is(h1, p)").filter(has_text=text).first
        expect(shown).to_be_in_viewport(timeout=60_000)
    tab.close()
