// Draws the map's arrows, between cards that the browser has laid out.

import { byId } from "./dom.js";

/** How far an arrow goes straight before it bends. */
const BEND_PX = 44;

/**
 * @param {DOMRect} from
 * @param {DOMRect} to
 * @returns {string} a path that leads down through the cards' middles, and back up beside them
 */
function curveBetween(from, to) {
  const isDown = to.top > from.bottom;
  const isUp = to.bottom < from.top;
  const share = isDown ? 0.5 : 0.8;
  const [x1, x2] = [from.left + from.width * share, to.left + to.width * share];
  const [y1, y2] = [isDown ? from.bottom : from.top, isUp ? to.bottom : to.top];
  const [out, into] = [isDown ? BEND_PX : -BEND_PX, isUp ? BEND_PX : -BEND_PX];
  return `M ${x1} ${y1} C ${x1} ${y1 + out}, ${x2} ${y2 + into}, ${x2} ${y2}`;
}

/** @param {{from: HTMLElement, to: HTMLElement}[]} arrows */
export function drawArrows(arrows) {
  const origin = byId("graph").getBoundingClientRect();
  /** @type {(card: HTMLElement) => DOMRect} */
  const placeOf = (card) => {
    const { x, y, width, height } = card.getBoundingClientRect();
    return new DOMRect(x - origin.x, y - origin.y, width, height);
  };
  const paths = arrows.map(({ from, to }) => {
    const [start, end] = [placeOf(from), placeOf(to)];
    const path = document.createElementNS(byId("arrows").namespaceURI, "path");
    path.setAttribute("d", curveBetween(start, end));
    path.classList.toggle("back", end.top <= start.bottom);
    return path;
  });
  byId("arrows").replaceChildren(...paths);
}
