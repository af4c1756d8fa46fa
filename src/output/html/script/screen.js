// Draws a frame on the stage, at the size that the reader has chosen.

import { rowText, rowWidth } from "./cells.js";
import { byId, counted, element, inputById } from "./dom.js";
import { matchingCells } from "./search.js";

/** @import { Cells } from "./cells.js" */
/** @import { Frame, Session, Span } from "./records.js" */

/** A screen is never drawn smaller than the usual terminal. */
const USUAL_SIZE = { columns: 80, rows: 24 };
/** A screen with more columns gets the page's whole width. */
const COLUMNS_BESIDE_LIST = 100;
const ZOOM_FACTOR = 1.2;
const SMALLEST_FONT_PX = 3;
const LARGEST_FONT_PX = 48;

/** @type {WeakMap<Session, {columns: number, rows: number}>} */
const usedSizes = new WeakMap();

/**
 * The part of the screen that the session ever uses. A large window is often mostly empty.
 * @param {Session} session
 * @returns {{columns: number, rows: number}}
 */
function usedSize(session) {
  const known = usedSizes.get(session);
  if (known) return known;
  const size = { ...USUAL_SIZE };
  for (const { rows, cursor } of session.frames) {
    rows.forEach((row, y) => {
      if (!rowText(row)) return;
      size.columns = Math.max(size.columns, rowWidth(row));
      size.rows = Math.max(size.rows, y + 1);
    });
    size.columns = Math.max(size.columns, (cursor?.x ?? 0) + 1);
    size.rows = Math.max(size.rows, (cursor?.y ?? 0) + 1);
  }
  usedSizes.set(session, size);
  return size;
}

/**
 * @param {string} className
 * @param {Cells} cells
 * @returns {HTMLElement}
 */
function overlay(className, { x, y, columns }) {
  const box = element("i", className);
  box.style.cssText = `--x:${x};--y:${y};width:${columns}ch`;
  return box;
}

/**
 * @param {Session} session
 * @param {Span[]} row
 * @returns {HTMLElement}
 */
function drawRow(session, row) {
  const spans = row.map(([text, style, columns]) => {
    const [foreground, background, classes] = session.styles[style];
    const span = element("span", classes, text);
    span.style.color = foreground ?? "";
    span.style.background = background ?? "";
    span.style.width = `${columns}ch`;
    return span;
  });
  return element("div", "", ...spans);
}

/**
 * @param {Frame} frame
 * @returns {HTMLElement[]}
 */
function fieldBoxes({ fields, width, height }) {
  return fields.flatMap(([start, length, protection, attributes]) => {
    const boxes = [];
    const facts = [counted(length, "cell"), `protection: ${protection}`, attributes];
    for (let cell = start; cell < start + length; cell += width - (cell % width)) {
      const [x, y] = [cell % width, Math.floor(cell / width) % height];
      const columns = Math.min(width - x, start + length - cell);
      const box = overlay(`field ${protection}`, { x, y, columns });
      box.title = facts.filter(Boolean).join(", ");
      boxes.push(box);
    }
    return boxes;
  });
}

/**
 * @param {Session} session
 * @returns {string}
 */
function whyNoScreen({ summary }) {
  if (summary.encrypted) {
    return "This session is encrypted, so its screens cannot be shown. If it is TLS and its secrets were logged, export it again with --keylog.";
  }
  return "The server printed nothing in this session.";
}

/**
 * @param {Session} session
 * @param {Frame | undefined} frame
 * @param {string} search
 */
export function drawScreen(session, frame, search) {
  const screen = byId("screen");
  const used = usedSize(session);
  screen.hidden = !frame;
  byId("no-screen").textContent = frame ? "" : whyNoScreen(session);
  byId("field-switch").hidden = !frame?.fields.length;
  byId("player").classList.toggle("wide", used.columns > COLUMNS_BESIDE_LIST);
  const messages = frame?.messages ?? [];
  byId("messages").replaceChildren(...messages.map((message) => element("p", "", message)));
  if (!frame) return;

  const rows = frame.rows.slice(0, used.rows);
  screen.style.setProperty("--columns", String(Math.min(frame.width, used.columns)));
  screen.style.setProperty("--rows", String(rows.length));
  screen.replaceChildren(...rows.map((row) => drawRow(session, row)));
  const boxes = inputById("show-fields").checked ? fieldBoxes(frame) : [];
  if (frame.cursor) screen.append(overlay("cursor", { ...frame.cursor, columns: 1 }));
  for (const cells of matchingCells(frame, search)) boxes.push(overlay("match", cells));
  for (const box of boxes) screen.append(box);
}

/**
 * A frame that fills the width that it is given, apart from the stage.
 * @param {Session} session
 * @param {Frame} frame
 * @returns {HTMLElement}
 */
export function drawPicture(session, frame) {
  const used = usedSize(session);
  const rows = frame.rows.slice(0, used.rows).map((row) => drawRow(session, row));
  const screen = element("div", "screen", ...rows);
  screen.style.setProperty("--columns", String(Math.min(frame.width, used.columns)));
  return element("div", "picture", screen);
}

/** Scrolls a screen that is wider than the stage to its first match. */
export function showFirstMatch() {
  const [stage, match] = [byId("stage"), byId("screen").querySelector(".match")];
  if (match instanceof HTMLElement) stage.scrollLeft = match.offsetLeft - stage.clientWidth / 3;
}

/** @param {number} steps negative to make the text smaller */
export function zoomBy(steps) {
  const screen = byId("screen");
  const size = parseFloat(getComputedStyle(screen).fontSize) * ZOOM_FACTOR ** steps;
  const limited = Math.min(LARGEST_FONT_PX, Math.max(SMALLEST_FONT_PX, size));
  screen.style.setProperty("--zoom", `${limited}px`);
}

/** Shows the whole width of the screen, however small that makes its text. */
export function zoomToFit() {
  byId("screen").style.setProperty("--zoom", "var(--fit)");
}
