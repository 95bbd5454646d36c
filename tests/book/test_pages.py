"""Every page reads properly, for everyone. Each is loaded once, since loading is the cost."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe

UNFOLD = "document.querySelectorAll('article details').forEach(d => d.open = true)"
NO_TRANSITIONS = "* { transition: none !important; animation: none !important }"
# MathJax shows an undefined macro in red, and any other error in an element of its own.
BAD_MATH = """[...document.querySelectorAll('article .math')]
    .filter(m => !m.querySelector('mjx-container') || m.querySelector('mjx-merror, [style*=red]'))
    .map(m => m.textContent)"""
PROSE = """() => {
    const article = document.querySelector('article').cloneNode(true);
    article.querySelectorAll('pre, code, script, .math').forEach(element => element.remove());
    return article.textContent;
}"""
# The audit's time goes on MathJax's glyphs and on tokens of code. Empty the formulas, keeping
# their widths, and keep the first few tokens of each colour.
THIN_OUT = """() => {
    const formulas = [...document.querySelectorAll('mjx-math')].map(m => [m, m.offsetWidth]);
    for (const [formula, width] of formulas) {
        formula.replaceChildren();
        formula.style.cssText = `width: ${width}px; height: 1em`;
    }
    document.querySelectorAll('mjx-assistive-mml').forEach(element => element.remove());
    const seen = {};
    for (const token of document.querySelectorAll('pre span')) {
        seen[token.className] = (seen[token.className] ?? 0) + 1;
        if (seen[token.className] > 3) token.replaceWith(token.textContent);
    }
    document.body.normalize();
}"""
RULES_OF_APPEARANCE = ["color-contrast", "link-in-text-block", "scrollable-region-focusable"]


def serious_violations(page, **options):
    options.update(preload=False, resultTypes=["violations"])
    violations = Axe().run(page, context="article", options=options).response["violations"]
    return [
        f"{violation['id']} at {node['html'][:120]}: {node['failureSummary']}"
        for violation in violations
        if violation["impact"] in ("serious", "critical")
        for node in violation["nodes"][:3]
    ]


def settle(page):
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")


def test_page_in_the_browser(page):
    page.add_style_tag(content=NO_TRANSITIONS)
    page.evaluate(UNFOLD)
    settle(page)
    assert page.evaluate(BAD_MATH) == []
    assert re.findall(r".{0,30}(?:\$|:::|\{[a-z:]+\}`).{0,30}", page.evaluate(PROSE)) == []
    assert page.locator("article :is(.traceback, .stderr, .problematic)").count() == 0
    page.evaluate(THIN_OUT)
    assert serious_violations(page) == [], "in the light theme"

    page.set_viewport_size({"width": 400, "height": 800})
    page.emulate_media(color_scheme="dark")
    page.wait_for_selector("html[data-theme=dark]")
    settle(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= 400
    assert serious_violations(page, runOnly=RULES_OF_APPEARANCE) == [], (
        "in the dark theme, on a phone"
    )


def test_page_is_small(site, name):
    assert (site / f"{name}.html").stat().st_size < 2_000_000


@pytest.mark.parametrize("markup", ['<img src="a.png">', '<p style="color: #ddd">Faint text</p>'])
def test_the_audit_notices_a_violation(browser, markup):
    with browser.new_page() as page:
        page.set_content(f"<article>{markup}</article>")
        assert serious_violations(page)
