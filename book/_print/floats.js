// A figure that does not fit on its page would leave the rest of that page empty. So shrink it a
// little, or let the text after it move up. A script cannot see pages, but columns of a page's
// size break in the same places.
function floatFigures() {
  const article = document.querySelector("article");
  const height = parseFloat(getComputedStyle(article).getPropertyValue("--page-height"));
  const width = article.clientWidth;
  article.style.cssText = `columns: 1; column-fill: auto; column-gap: 0; height: ${height}px`;

  const place = (box) => {
    const { left, top } = article.getBoundingClientRect();
    return { page: Math.floor((box.left - left + 1) / width), used: box.bottom - top };
  };
  const start = (block) => place(block.getClientRects()[0]).page;
  const end = (block) => place([...block.getClientRects()].pop());
  const isFigure = (block) => block.matches(".cell:has(img):not(:has(.cell_input))");
  const isHeading = (block) => block.matches("span, h2, h3, h4"); // a span is a heading's label
  const belongTogether = (first, second) =>
    isHeading(first) ||
    first.textContent.endsWith(":") ||
    second.matches("div.math") ||
    (second.matches("p") && /^[a-z]/.test(second.textContent));
  const before = (block) => {
    do block = block.previousElementSibling;
    while (block && (!block.getClientRects().length || isHeading(block)));
    return block;
  };
  /** The share of a page that is left empty because a block starts the next one. */
  const gap = (block) => {
    const last = before(block) && end(before(block));
    return last && last.page < start(block) ? 1 - last.used / height : 0;
  };

  const shrink = (figure, factors) => {
    const images = [...figure.querySelectorAll("img")].map((image) => [image, image.width]);
    return [...factors, 1].some((factor) => {
      for (const [image, full] of images) image.style.width = `${factor * full}px`;
      return !gap(figure);
    });
  };

  /** Move text up until the page is full. Figures keep their order, and sentences their math. */
  const float = (figure, isBarrier) => {
    const waiting = [figure];
    let moved = null;
    for (let next; (next = waiting.at(-1).nextElementSibling); ) {
      const isFull = moved && !belongTogether(moved, next) && gap(figure) < 0.08;
      if (isFull || isBarrier(next)) return;
      if (!isFigure(next)) figure.before((moved = next));
      else if (waiting.push(next) > 3) return;
    }
  };

  const blocks = [...article.children];
  const sizes = [...article.querySelectorAll("img")].map((image) => [image, image.style.width]);
  const layOut = (lineHeight) => {
    article.style.lineHeight = lineHeight;
    article.append(...blocks);
    for (const [image, size] of sizes) image.style.width = size;
    for (const figure of blocks.filter(isFigure)) {
      if (gap(figure) < 0.1 || shrink(figure, [0.93, 0.86])) continue;
      float(figure, isHeading);
      if (gap(figure) < 0.25 || shrink(figure, [0.8, 0.72])) continue;
      // Only now may it leave its section.
      float(figure, (block) => block.matches("#summary, #exercises"));
    }
    const last = end([...article.children].findLast((block) => block.getClientRects().length));
    return last.page === 0 || last.used > 0.3 * height;
  };
  // Another spacing of the lines can mend a last page that holds next to nothing.
  const lineHeight = [1.5, 1.45, 1.4, 1.56].find(layOut) ?? 1.56;
  article.style.cssText = `line-height: ${lineHeight}`;
}
