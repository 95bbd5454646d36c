// Whatever scrolls sideways (code, a table, a formula) must be reachable by keyboard to be read.
addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  const mark = ({ target }) => {
    const scrolls = /auto|scroll/.test(getComputedStyle(target).overflowX);
    if (scrolls && target.scrollWidth > target.clientWidth) target.tabIndex = 0;
  };
  const observer = new ResizeObserver((entries) => entries.forEach(mark));
  const candidates = "pre, .math, mjx-container, .cell_output, .text_html, .pst-scrollable-table-container";
  document.querySelectorAll(`article :is(${candidates})`).forEach((element) => observer.observe(element));
});
