// Draws tables, a few rows at a time.

import { PagedList, element } from "./dom.js";

/** @import { Child } from "./dom.js" */

/**
 * @template Row
 * @typedef {[heading: string, cell: (row: Row) => Child | null, className?: string]} Column
 */

/** Few enough that the next section is still near. */
export const FIRST_ROWS = 20;

/**
 * The table, and its button for more rows.
 * @template Row
 * @param {Row[]} rows
 * @param {Column<Row>[]} columns
 * @returns {HTMLElement[]}
 */
export function drawTable(rows, columns) {
  /** @type {(row: Row) => HTMLElement} */
  const drawLine = (row) => {
    const cells = columns.map(([, cell, name]) => element("td", name ?? "", cell(row) ?? ""));
    return element("tr", "", ...cells);
  };
  const headings = columns.map(([heading, , name]) => element("th", name ?? "", heading));
  const body = element("tbody", "");
  const list = new PagedList(body, rows, drawLine, FIRST_ROWS);
  const table = element("table", "", element("thead", "", element("tr", "", ...headings)), body);
  return [element("div", "card", table), list.button];
}
