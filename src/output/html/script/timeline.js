// The list of a session's events. Only the rows in sight exist.

import { element } from "./dom.js";

/** @import { Session } from "./records.js" */

/** As in the style sheet. */
const ROW_HEIGHT = 22;
/** Browsers cap an element's height, so a longer timeline scrolls in coarser steps. */
const TALLEST = 8e6;
/** So many rows stay in sight around those that are scrolled to. */
const MARGIN_ROWS = 2;

export class Timeline {
  /** The events that led from the frame before to the one on the stage. */
  #current = { first: 0, last: -1 };
  /** @type {number | undefined} */
  #marked;
  #rows = element("div", "rows");
  #session;
  #pick;

  /**
   * @param {Session} session
   * @param {(event: number) => void} pick is called with the event that the reader chooses
   */
  constructor(session, pick) {
    this.#session = session;
    this.#pick = pick;
    this.view = element("div", "timeline", this.#rows);
    this.view.tabIndex = 0;
    this.view.ariaLabel = "Events. The up and down arrows step through them.";
    this.view.onscroll = () => this.#draw();
    this.view.onkeydown = (event) => this.#takeKey(event);
    new ResizeObserver(() => this.#draw()).observe(this.view);
  }

  /**
   * Scrolls to the marked event, or else to the frame's events.
   * @param {number} frame its index
   * @param {number | undefined} marked
   */
  follow(frame, marked) {
    const session = this.#session;
    const first = (session.frames[frame - 1]?.event ?? -1) + 1;
    this.#current = { first, last: session.frames[frame]?.event ?? -1 };
    this.#marked = marked;
    this.#draw();

    const rowsInSight = this.view.clientHeight / ROW_HEIGHT;
    const top = (this.view.scrollTop * this.#scale) / ROW_HEIGHT;
    const row = session.rowOfEvent(marked ?? this.#current.last);
    if (marked !== undefined && row >= top && row + 1 <= top + rowsInSight) return;
    const rowsAbove = marked === undefined ? row - session.rowOfEvent(first) : Infinity;
    const newTop = row - Math.min(rowsAbove + MARGIN_ROWS, rowsInSight / 2);
    this.view.scrollTop = (newTop * ROW_HEIGHT) / this.#scale;
    this.#draw();
  }

  get #scale() {
    return Math.max(1, (this.#session.timelineLength * ROW_HEIGHT) / TALLEST);
  }

  /** @param {KeyboardEvent} event */
  #takeKey(event) {
    const by = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    const length = this.#session.timelineLength;
    if (!by || !length) return;
    event.preventDefault();
    const [last] = this.#session.timelineRow(length - 1);
    this.#pick(Math.max(0, Math.min(last, (this.#marked ?? this.#current.last) + by)));
  }

  #draw() {
    const { clientHeight, scrollTop } = this.view;
    const [length, scale] = [this.#session.timelineLength, this.#scale];
    this.#rows.style.height = `${(length * ROW_HEIGHT) / scale + clientHeight * (1 - 1 / scale)}px`;
    const top = (scrollTop * scale) / ROW_HEIGHT;
    const end = Math.min(length, top + clientHeight / ROW_HEIGHT + 1);
    const rows = [];
    for (let index = Math.floor(top); index < end; index++) {
      const row = this.#drawRow(index);
      row.style.top = `${scrollTop + (index - top) * ROW_HEIGHT}px`;
      rows.push(row);
    }
    this.#rows.replaceChildren(...rows);
  }

  /**
   * @param {number} index
   * @returns {HTMLElement}
   */
  #drawRow(index) {
    const [event, clock, packet, from, type, name, details] = this.#session.timelineRow(index);
    const row = element(
      "div",
      "event",
      element("span", "time", clock.slice(0, "HH:MM:SS.sss".length)),
      element("span", "packet", String(parseInt(String(packet)))),
      element("span", from, from),
      element("span", `name ${type}`, name),
      details,
    );
    row.classList.toggle("current", event >= this.#current.first && event <= this.#current.last);
    row.classList.toggle("marked", event === this.#marked);
    row.title = `packet ${packet}`;
    row.onclick = () => this.#pick(event);
    return row;
  }
}
