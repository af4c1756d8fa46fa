// The first thing that a reader sees: the sources, the sessions, the logins and what was entered.

import { addressOf } from "./address.js";
import { PagedList, byId, counted, dotted, element, link, toTheSecond } from "./dom.js";
import { report } from "./records.js";
import { drawHit, hitsOf, patternFor } from "./search.js";
import { drawInput, inputText } from "./steps.js";
import { FIRST_ROWS, drawTable } from "./table.js";

/** @import { Child } from "./dom.js" */
/** @import { Result, Session, Summary } from "./records.js" */
/** @import { Column } from "./table.js" */

/**
 * @template Row
 * @typedef {object} Table
 * @property {string} id of its section
 * @property {Row[]} rows
 * @property {Column<Row>[]} columns one that is empty in every row is left out
 * @property {(row: Row) => string} text what the filter looks at
 */

const FIRST_SOURCES = 5;

/**
 * @param {Result | null} result
 * @returns {HTMLElement | null}
 */
export function drawResult(result) {
  return result && element("span", `result ${result}`, result);
}

/**
 * @param {Summary} summary
 * @returns {string}
 */
export function kindOf({ dialect, kind, encrypted }) {
  const name = dialect ? `DET, ${dialect}` : kind.toUpperCase();
  return encrypted ? `${name}, encrypted` : name;
}

/**
 * @param {Summary} summary
 * @returns {string}
 */
function findingsOf({ findings }) {
  const counts = ["error", "warning", "note"].map((noun, index) =>
    findings[index] ? counted(findings[index], noun) : "",
  );
  return counts.filter(Boolean).join(", ");
}

/**
 * @param {Session} session
 * @returns {string}
 */
function originOf({ number, summary }) {
  return `#${number} ${summary.file ?? ""} ${summary.client} ${summary.server}`;
}

/**
 * @param {Session} session
 * @param {{step?: number, event?: number, tab?: string}} place
 * @returns {HTMLElement}
 */
function sessionLink(session, place) {
  return link(addressOf({ session: session.number, ...place }), "", `#${session.number}`);
}

/**
 * @template {{time: string}} Row
 * @param {Row[]} rows
 * @returns {Row[]}
 */
function byTime(rows) {
  return rows.sort((a, b) => Date.parse(a.time) - Date.parse(b.time));
}

/**
 * Gives a function that draws the rows which match all of some patterns.
 * @template Row
 * @param {Table<Row>} table
 * @returns {(patterns: RegExp[]) => void}
 */
function prepareTable({ id, rows, columns, text }) {
  const used = columns.filter(([, cell]) => rows.some(cell));
  return (patterns) => {
    /** @type {(text: string) => boolean} */
    const matches = (text) => patterns.every((pattern) => text.search(pattern) >= 0);
    const chosen = patterns.length ? rows.filter((row) => matches(text(row))) : rows;
    const total = rows.length.toLocaleString("en");
    const count = patterns.length ? `${chosen.length.toLocaleString("en")} of ${total}` : total;
    byId(`${id}-count`).textContent = `(${count})`;

    const none = element("p", "none", rows.length ? "Nothing matches the filter." : "None.");
    byId(id).replaceChildren(...(chosen.length ? drawTable(chosen, used) : [none]));
  };
}

/** @returns {(patterns: RegExp[]) => void} */
function sessionTable() {
  const hasSeveralFiles = report.sources.files.length > 1;
  return prepareTable({
    id: "sessions",
    rows: report.sessions,
    columns: [
      ["Session", (session) => sessionLink(session, {})],
      ["Start (UTC)", ({ summary }) => toTheSecond(summary.start), "time"],
      ["User", ({ summary }) => summary.user, "text"],
      ["Login", ({ summary }) => drawResult(summary.login)],
      ["Client", ({ summary }) => summary.client],
      ["Server", ({ summary }) => summary.server],
      ["Length", ({ summary }) => summary.length],
      ["Kind", ({ summary }) => kindOf(summary)],
      ["LU", ({ summary }) => summary.lu],
      ["Findings", ({ summary }) => findingsOf(summary), "text"],
      ["File", ({ summary }) => (hasSeveralFiles ? summary.file : null), "text"],
    ],
    text: (session) => {
      const { summary } = session;
      const { start, user, login, lu } = summary;
      const facts = [toTheSecond(start), user, login, kindOf(summary), lu, findingsOf(summary)];
      return dotted(originOf(session), ...facts, ...session.steps.map(inputText));
    },
  });
}

/** @returns {(patterns: RegExp[]) => void} */
function loginTable() {
  const rows = report.sessions.flatMap((session) =>
    session.attempts.map((attempt) => ({ session, ...attempt })),
  );
  return prepareTable({
    id: "logins",
    rows: byTime(rows),
    columns: [
      ["Session", ({ session, event }) => sessionLink(session, { event })],
      ["Time (UTC)", ({ time }) => toTheSecond(time), "time"],
      ["User", ({ user }) => user, "text"],
      ["Password", ({ password }) => password, "text"],
      ["Result", ({ result }) => drawResult(result)],
      ["Kind", ({ kind }) => kind],
      ["Client", ({ session }) => session.summary.client],
      ["Server", ({ session }) => session.summary.server],
      ["Via", ({ via }) => via, "text"],
      ["Evidence", ({ evidence }) => evidence, "text long"],
      ["Packet", ({ packet }) => String(packet)],
    ],
    text: ({ session, time, user, password, result, kind, via, evidence }) =>
      dotted(originOf(session), toTheSecond(time), user, password, result, kind, via, evidence),
  });
}

/** @returns {(patterns: RegExp[]) => void} */
function enteredTable() {
  const rows = report.sessions.flatMap((session) =>
    session.steps.map((step, index) => ({ session, step, index, time: step.time })),
  );
  return prepareTable({
    id: "entered",
    rows: byTime(rows),
    columns: [
      ["Session", ({ session, index }) => sessionLink(session, { step: index + 1 })],
      ["Time (UTC)", ({ time }) => toTheSecond(time), "time"],
      ["User", ({ step }) => step.user, "text"],
      ["Prompt or screen", ({ step }) => step.place, "text"],
      ["Entered", ({ step }) => drawInput(step), "text long"],
    ],
    text: ({ session, step, time }) =>
      dotted(originOf(session), toTheSecond(time), step.user, step.place, inputText(step)),
  });
}

/** @returns {HTMLElement[]} */
function drawWarnings() {
  const { files, warnings, skipped, mayHideTelnet } = report.sources;
  /** @type {Child[][]} */
  const items = warnings.map((text) => [text]);
  if (mayHideTelnet) items.push([`Some traffic was not read, and may hold Telnet: ${skipped}`]);
  for (const file of files) {
    for (const text of file.warnings) items.push([`${file.name}: ${text}`]);
  }
  for (const session of report.sessions) {
    for (const { event, text } of session.findings.filter((finding) => finding.affectsReading)) {
      items.push([sessionLink(session, { event, tab: "timeline" }), `: ${text}`]);
    }
  }
  if (!items.length) return [element("p", "none", "There were no warnings.")];
  const list = element("ul", "warnings");
  const paged = new PagedList(list, items, (item) => element("li", "", ...item), FIRST_SOURCES);
  return [element("h3", "", counted(items.length, "warning")), list, paged.button];
}

function drawSources() {
  const { files, skipped, mayHideTelnet } = report.sources;
  const list = element("ul", "card files");
  const paged = new PagedList(
    list,
    files,
    ({ name, bytes, sha256 }) => {
      const size = element("span", "label", bytes === null ? "" : ` ${counted(bytes, "byte")} `);
      const digest = sha256 ? `SHA-256 ${sha256}` : "no SHA-256, as it could not be read again";
      return element("li", "", element("b", "", name), size, element("code", "", digest));
    },
    FIRST_SOURCES,
  );
  list.hidden = !files.length;
  byId("sources-count").textContent = files.length ? `(${files.length.toLocaleString("en")})` : "";
  byId("sources").replaceChildren(list, paged.button, ...drawWarnings());
  if (skipped && !mayHideTelnet)
    byId("sources").append(element("p", "none", `Left out: ${skipped}.`));
}

export class Overview {
  #tables = [sessionTable(), loginTable(), enteredTable()];
  /** What has been drawn. @type {{filter?: string, search?: string}} */
  #drawn = {};

  constructor() {
    drawSources();
    for (const id of ["sessions", "logins", "entered"]) {
      byId(`to-${id}`).onclick = () => {
        byId(`${id}-heading`).focus({ preventScroll: true });
        byId(`${id}-heading`).scrollIntoView();
      };
    }
  }

  /**
   * @param {string} filter
   * @param {string} search
   */
  show(filter, search) {
    if (filter !== this.#drawn.filter) {
      const patterns = filter.split(/\s+/).filter(Boolean).map(patternFor);
      for (const drawRows of this.#tables) drawRows(patterns);
    }
    if (search !== this.#drawn.search) {
      const hits = hitsOf(search);
      const list = element("div", "card");
      const paged = new PagedList(list, hits, (hit) => drawHit(hit, search), FIRST_ROWS);
      const none = element("p", "none", "No screen shows this text.");
      byId("found").hidden = !search;
      byId("hits-count").textContent = `(${hits.length.toLocaleString("en")})`;
      byId("hits").replaceChildren(hits.length ? list : none, paged.button);
    }
    this.#drawn = { filter, search };
  }
}
