// A screen's text, and which cells each of its characters has.

/** @import { Frame, Span } from "./records.js" */

/** @typedef {{x: number, y: number, columns: number}} Cells some cells of one row */

/**
 * A row, with the rows that it goes on in because it is full.
 * @typedef {{text: string, firstRow: number, endRow: number}} ScreenLine
 */

/** @type {WeakMap<Span[], string>} */
const rowTexts = new WeakMap();

/**
 * @param {Span[]} row
 * @returns {string}
 */
export function rowText(row) {
  const text = rowTexts.get(row) ?? row.map(([text]) => text).join("");
  rowTexts.set(row, text);
  return text;
}

/**
 * @param {Span[]} row
 * @returns {number}
 */
export function rowWidth(row) {
  return row.reduce((sum, [, , columns]) => sum + columns, 0);
}

/**
 * @param {Frame} frame
 * @returns {ScreenLine[]}
 */
export function linesOf(frame) {
  const lines = [];
  let line = { text: "", firstRow: 0, endRow: 0 };
  for (const [y, row] of frame.rows.entries()) {
    line.text += rowText(row);
    line.endRow = y + 1;
    // A wide character that does not fit leaves the last cell empty.
    const [text = "", , columns = 0] = frame.rows[y + 1]?.[0] ?? [];
    const startsWide = columns === 2 && [...text].length === 1;
    const goesOn = rowWidth(row) + Number(startsWide) >= frame.width;
    if (!goesOn || line.endRow === frame.height) {
      lines.push(line);
      line = { text: "", firstRow: y + 1, endRow: y + 1 };
    }
  }
  return lines;
}

/**
 * The cells of a part of a line's text, row by row.
 * @param {Frame} frame
 * @param {ScreenLine} line
 * @param {number} start
 * @param {number} end
 * @returns {Cells[]}
 */
export function cellsOf(frame, line, start, end) {
  const parts = [];
  let offset = 0;
  for (let y = line.firstRow; y < line.endRow; y++) {
    let [x, left, right] = [0, Infinity, 0];
    for (const [text, , columns] of frame.rows[y]) {
      const from = Math.max(start - offset, 0);
      const to = Math.min(end - offset, text.length);
      if (from < to) {
        const isEven = text.length === columns;
        left = Math.min(left, x + (isEven ? from : 0));
        right = x + (isEven ? to : columns);
      }
      x += columns;
      offset += text.length;
    }
    if (left < right) parts.push({ x: left, y, columns: right - left });
  }
  return parts;
}
