import axe from 'axe-core';

/** What axe-core rates serious or critical. */
export async function accessibilityFaults(page) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ['violations'] }));
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html.slice(0, 160)} ${failureSummary}`),
    );
}

/** Content that is cut off or spills out of its box, and neighbours that overlap. An ellipsis is deliberate. */
export function layoutFaults(page) {
  return page.evaluate(() => {
    const SLACK_PX = 1.5;
    const describe = (element) =>
      `<${element.localName} class="${element.className}"> ${element.textContent.slice(0, 50)}`;
    const inFlow = (element) =>
      element.checkVisibility() &&
      !['absolute', 'fixed', 'sticky'].includes(getComputedStyle(element).position);
    const childrenOf = (element) =>
      [...element.children].flatMap((child) =>
        getComputedStyle(child).display === 'contents' ? childrenOf(child) : [child],
      );

    const isCut = (element) => {
      const { overflowY, textOverflow } = getComputedStyle(element);
      if (textOverflow === 'ellipsis' || !element.checkVisibility()) return false;
      // A wide table scrolls sideways.
      const scrolls = element.matches('[role=grid], [role=rowgroup]');
      const tooWide = !scrolls && element.scrollWidth > element.clientWidth + SLACK_PX;
      return tooWide || (overflowY === 'hidden' && element.scrollHeight > element.clientHeight + SLACK_PX);
    };
    const overlaps = (one, other) => {
      const [a, b] = [one.getBoundingClientRect(), other.getBoundingClientRect()];
      return (
        Math.min(a.right, b.right) - Math.max(a.left, b.left) > SLACK_PX &&
        Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > SLACK_PX
      );
    };

    const boxes =
      'html, aside, header, footer, .body, .card, .banner, .fields, dd, td, [role=grid], [role=columnheader], [role=columnheader] button, [role=gridcell]';
    const cut = [...document.querySelectorAll(boxes)].filter(isCut);
    const overlapping = [
      ...document.querySelectorAll('aside, nav, .row, .stack, .columns, .card, .lines'),
    ].flatMap((parent) => {
      const children = childrenOf(parent).filter(inFlow);
      return children.filter((child, index) =>
        children.slice(0, index).some((earlier) => overlaps(child, earlier)),
      );
    });
    return [
      ...cut.map((element) => `Cut: ${describe(element)}`),
      ...overlapping.map((element) => `Overlaps: ${describe(element)}`),
    ];
  });
}
