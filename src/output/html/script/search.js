// Finds text on the screens of all sessions.

import { addressOf } from "./address.js";
import { cellsOf, linesOf } from "./cells.js";
import { element, link } from "./dom.js";
import { report } from "./records.js";

/** @import { Cells } from "./cells.js" */
/** @import { Frame, Session } from "./records.js" */

/** @typedef {{session: Session, frame: number, text: string}} Hit `frame` is an index */

/**
 * Case does not count. A pattern keeps the offsets true, which lower-casing the text would not.
 * @param {string} text
 * @returns {RegExp}
 */
export function patternFor(text) {
  return new RegExp(text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&"), "giu");
}

/**
 * Each line is listed at the frame in which it appears, and not again while it stays or scrolls.
 * @param {Session} session
 * @param {RegExp} pattern
 * @returns {Hit[]}
 */
function hitsIn(session, pattern) {
  const hits = [];
  /** @type {string[]} */
  let before = [];
  for (const [index, frame] of session.frames.entries()) {
    const texts = [...linesOf(frame).map((line) => line.text), ...frame.messages];
    const matching = texts.filter((text) => text.search(pattern) >= 0).map((text) => text.trim());
    for (const text of matching) {
      const earlier = before.indexOf(text);
      if (earlier >= 0) before.splice(earlier, 1);
      else hits.push({ session, frame: index, text });
    }
    before = matching;
  }
  return hits;
}

/** @type {{text: string, hits: Hit[]}} */
let latestSearch = { text: "", hits: [] };

/**
 * @param {string} text
 * @returns {Hit[]}
 */
export function hitsOf(text) {
  if (text !== latestSearch.text) {
    const pattern = patternFor(text);
    const hits = text ? report.sessions.flatMap((session) => hitsIn(session, pattern)) : [];
    latestSearch = { text, hits };
  }
  return latestSearch.hits;
}

/**
 * @param {Frame} frame
 * @param {string} text
 * @returns {Cells[]}
 */
export function matchingCells(frame, text) {
  if (!text) return [];
  const pattern = patternFor(text);
  return linesOf(frame).flatMap((line) =>
    [...line.text.matchAll(pattern)].flatMap((match) =>
      cellsOf(frame, line, match.index, match.index + match[0].length),
    ),
  );
}

/**
 * @param {Hit} hit
 * @param {string} search
 * @returns {string}
 */
export function addressOfHit(hit, search) {
  return addressOf({ session: hit.session.number, frame: hit.frame + 1, tab: "matches", search });
}

/**
 * @param {Hit} hit
 * @param {string} search
 * @returns {HTMLElement}
 */
export function drawHit(hit, search) {
  const place = element("small", "", `session ${hit.session.number} · frame ${hit.frame + 1}`);
  return link(addressOfHit(hit, search), "entry", place, element("code", "", hit.text));
}
