import type { Locator } from "playwright-core";

/** Whether the middle of an element is on screen, with nothing over it, once the page has drawn. */
export function isInSight(locator: Locator) {
  return locator.evaluate(async (element) => {
    for (let frames = 0; frames < 4; frames++) await new Promise(requestAnimationFrame);
    const { left, top, width, height } = element.getBoundingClientRect();
    return element.contains(document.elementFromPoint(left + width / 2, top + height / 2));
  });
}
