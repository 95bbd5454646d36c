"""The widget in a real JupyterLab, with a real kernel."""

import json
import os
import secrets
import subprocess
import sys
import time

import nbformat
import pytest
from playwright.sync_api import expect

from mcopt.figures.palette import theme

pytestmark = pytest.mark.browser

CELL = """
import mcopt

def halve(f, x):
    while True:
        x = x / 2
        yield mcopt.Step(x)

mcopt.figures.explore(
    lambda x: x @ x, [halve, "fletcher-reeves"], x0=(1, 1), window=((-4, 4), (-4, 4))
)
"""


@pytest.fixture
def notebook_url(tmp_path):
    """The address of a notebook in a JupyterLab of its own, which reads no user's settings."""
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(CELL)])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, tmp_path / "figure.ipynb")
    token = secrets.token_hex()
    folders = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"]
    env = os.environ | {name: str(tmp_path / name) for name in folders}
    env |= {"JUPYTER_TOKEN": token, "MCOPT_BOOK": ""}
    command = [
        *(sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root"),
        *("--ip=127.0.0.1", "--port=0", "--expose-app-in-browser"),
        "--LabApp.news_url=None",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    log = tmp_path / "server.log"
    with log.open("w") as output:
        server = subprocess.Popen(command, cwd=tmp_path, env=env, stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + 120
        while "is running at" not in log.read_text():
            assert server.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.2)
        (record,) = (tmp_path / "JUPYTER_RUNTIME_DIR").glob("jpserver-*.json")
        port = json.loads(record.read_text())["port"]
        yield f"http://127.0.0.1:{port}/lab/tree/figure.ipynb?token={token}"
    finally:
        server.terminate()
        server.wait(60)


def test_a_student_picks_a_start_and_steps_through_the_runs(browser, notebook_url):
    page = browser.new_page(viewport={"width": 1300, "height": 1100})
    page.set_default_timeout(120_000)
    page.goto(notebook_url)
    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus === 'idle'"
    )
    page.locator(".jp-Cell .cm-content").first.click()
    page.keyboard.press("Control+Enter")
    figure = page.locator(".mcopt-figure")
    canvas, readouts = figure.locator(".mcopt-canvas"), figure.locator(".mcopt-readouts")
    expect(page.locator(".jp-OutputArea-output").first).to_be_attached(timeout=120_000)
    expect(readouts).to_contain_text("halve converged", timeout=30_000)

    # The arrow keys reach the slider. Two halvings of (1, 1) leave f = 2/16.
    before = canvas.inner_html()
    figure.get_by_label("Step").focus()
    for key in ["Home", "ArrowUp", "ArrowRight"]:
        page.keyboard.press(key)
    expect(readouts).to_contain_text("f (halve) = 0.125")
    assert canvas.inner_html() != before

    # A click an eighth of the way in from the top left is (-3, 3), and Python runs from there.
    before, target = canvas.inner_html(), figure.locator(".mcopt-target")
    side = float(target.get_attribute("width"))
    target.click(position={"x": side / 8, "y": side / 8})
    expect(readouts).to_contain_text("f (halve) = 1.", timeout=60_000)
    first, second = (figure.get_by_label(f"Start, {n} coordinate") for n in ("first", "second"))
    assert float(first.input_value()) == pytest.approx(-3, abs=0.05)
    assert float(second.input_value()) == pytest.approx(3, abs=0.05)
    assert canvas.inner_html() != before

    # A typed start: two halvings of (0, 2) leave f = 1/4.
    for box, value in [(first, "0"), (second, "2")]:
        box.fill(value)
        box.press("Enter")
    expect(readouts).to_contain_text("f (halve) = 0.25", timeout=60_000)

    # The figure follows JupyterLab into its dark theme.
    page.evaluate(
        "jupyterapp.commands.execute('apputils:change-theme', {theme: 'JupyterLab Dark'})"
    )
    expect(figure).to_have_css("color-scheme", "dark", timeout=60_000)
    expect(figure).to_have_css("--mcopt-ink", theme(dark=True)["ink"])
    page.close()
