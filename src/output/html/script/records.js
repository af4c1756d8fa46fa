// Reads the records that detscope has put into the page. A session's are parsed when first needed.

import { byId } from "./dom.js";

/**
 * @typedef {{title: string, reveal: boolean, extract: boolean, version: string}} Cover
 * @typedef {{name: string, bytes: number | null, sha256: string | null, warnings: string[]}} SourceFile
 * @typedef {{files: SourceFile[], warnings: string[], skipped: string, mayHideTelnet: boolean}} Sources
 * @typedef {"ok" | "failed" | "unknown"} Result
 * @typedef {number | string} Packet its number, and with several files that file's name
 * @typedef {[foreground: string | null, background: string | null, classes: string]} Style
 * @typedef {[text: string, style: number, columns: number]} Span a column for each UTF-16 unit,
 *   or else one character
 * @typedef {[start: number, length: number, protection: string, attributes: string]} Field
 * @typedef {[event: number, clock: string, packet: Packet, from: string, type: string, name: string,
 *   details: string]} TimelineRow
 */

/**
 * @typedef {object} Summary
 * @property {string | null} file
 * @property {string} client
 * @property {string} server
 * @property {string} start
 * @property {string} length
 * @property {string} kind
 * @property {string | null} dialect
 * @property {string | null} lu
 * @property {string | null} user
 * @property {Result | null} login
 * @property {boolean} encrypted
 * @property {[errors: number, warnings: number, notes: number]} findings
 */

/**
 * @typedef {object} Frame
 * @property {number} event the last that it shows
 * @property {string} time
 * @property {string} cause
 * @property {string} why the cause in words
 * @property {boolean} incomplete
 * @property {number} width
 * @property {number} height
 * @property {{x: number, y: number} | null} cursor
 * @property {Span[][]} rows in its record, only those that have changed, by their numbers
 * @property {Field[]} fields in its record, null if they have not changed
 * @property {string[]} messages
 */

/**
 * A line has `text`, and a form has `key` and `values`. A secret is null.
 * @typedef {object} Step
 * @property {number} event the last of its input
 * @property {number | null} [latePrompt] the event that printed its prompt, if it was typed ahead
 * @property {string} time
 * @property {string | null} user
 * @property {string} place its prompt, or its screen's title
 * @property {string | null} [text]
 * @property {boolean} [uncertain]
 * @property {string} [key]
 * @property {[label: string, value: string | null][]} [values]
 */

/**
 * @typedef {object} Attempt
 * @property {number} event
 * @property {string} time
 * @property {Packet} packet
 * @property {string} kind
 * @property {string | null} user
 * @property {string | null} password
 * @property {string | null} via
 * @property {Result} result
 * @property {string} evidence
 */

/**
 * @typedef {object} Finding
 * @property {number} event
 * @property {Packet} packet
 * @property {string | null} from
 * @property {string} severity
 * @property {string} rule
 * @property {string} text
 * @property {boolean} affectsReading
 */

/**
 * @typedef {[digest: string, frame: number | null, time: string]} Visit a stay at a screen of the map
 * @typedef {[label: string, kind: string, length: number, filled: number]} MapInput
 * @typedef {{screens: MapScreen[], steps: MapStep[]}} ApplicationMap
 */

/**
 * @typedef {object} MapScreen
 * @property {number} id from 1
 * @property {string} name
 * @property {number} seen
 * @property {number} distance the fewest steps that lead to it
 * @property {number} session of its example
 * @property {number | null} frame
 * @property {string[]} digests those of its visits
 * @property {MapInput[]} inputs
 */

/**
 * @typedef {object} MapStep
 * @property {number} from
 * @property {string} key
 * @property {string} choices the values that chose it
 * @property {number | null} to null where the session ended
 * @property {number} count
 * @property {string | null} median of the host's time
 * @property {string | null} slow its 95th percentile
 */

export class Session {
  /** @type {Map<string, string[]>} */
  #records = new Map();
  /** @type {Map<string, unknown[]>} */
  #parsed = new Map();
  /** @type {Frame[] | undefined} */
  #frames;

  /** @param {number} number */
  constructor(number) {
    this.number = number;
  }

  /**
   * The unparsed records of one kind.
   * @param {string} letter
   * @returns {string[]}
   */
  records(letter) {
    const records = this.#records.get(letter) ?? [];
    this.#records.set(letter, records);
    return records;
  }

  /**
   * @param {string} letter
   * @returns {unknown[]}
   */
  #parse(letter) {
    const parsed = this.#parsed.get(letter) ?? this.records(letter).map((json) => JSON.parse(json));
    this.#parsed.set(letter, parsed);
    return parsed;
  }

  get summary() {
    return /** @type {Summary} */ (this.#parse("S")[0]);
  }

  get styles() {
    return /** @type {Style[]} */ (this.#parse("Y"));
  }

  get steps() {
    return /** @type {Step[]} */ (this.#parse("T"));
  }

  get visits() {
    return /** @type {Visit[]} */ (this.#parse("V"));
  }

  get attempts() {
    return /** @type {Attempt[]} */ (this.#parse("L"));
  }

  get findings() {
    return /** @type {Finding[]} */ (this.#parse("N"));
  }

  /** A row that has not changed is the same array as in the frame before. */
  get frames() {
    this.#frames ??= withAllRows(/** @type {Frame[]} */ (this.#parse("F")));
    return this.#frames;
  }

  get timelineLength() {
    return this.records("E").length;
  }

  /**
   * @param {number} index
   * @returns {TimelineRow}
   */
  timelineRow(index) {
    return JSON.parse(this.records("E")[index]);
  }

  /**
   * The first row of this event or of a later one. An event that ends a record has its rows too.
   * @param {number} event
   * @returns {number}
   */
  rowOfEvent(event) {
    return firstIndex(this.timelineLength, (index) => this.timelineRow(index)[0] >= event);
  }

  /**
   * The index of the first frame that shows the event's effect, or else of the last.
   * @param {number} event
   * @returns {number}
   */
  frameOfEvent(event) {
    const { frames } = this;
    const index = firstIndex(frames.length, (index) => frames[index].event >= event);
    return Math.max(0, Math.min(index, frames.length - 1));
  }
}

/**
 * @param {Frame[]} frames
 * @returns {Frame[]}
 */
function withAllRows(frames) {
  frames.forEach((frame, index) => {
    const changed = frame.rows;
    const before = frames[index - 1];
    frame.rows = Array.from(
      { length: frame.height },
      (_, y) => changed[y] ?? before?.rows[y] ?? [],
    );
    frame.fields ??= before?.fields ?? [];
  });
  return frames;
}

/**
 * A binary search. Gives `length` if no index is reached.
 * @param {number} length
 * @param {(index: number) => boolean} isReached holds from some index on
 * @returns {number}
 */
export function firstIndex(length, isReached) {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (isReached(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * The map is null if it was past the limit on its size.
 * @returns {{cover: Cover, sources: Sources, map: ApplicationMap | null, sessions: Session[]}}
 */
function readRecords() {
  /** @type {Map<number, Session>} */
  const byNumber = new Map();
  for (const line of (byId("records").textContent ?? "").split("\n")) {
    if (!line) continue;
    const space = line.indexOf(" ");
    const number = Number(line.slice(1, space));
    const session = byNumber.get(number) ?? new Session(number);
    byNumber.set(number, session);
    session.records(line[0]).push(line.slice(space + 1));
  }
  const [ofPage, ...sessions] = [...byNumber.values()].sort((a, b) => a.number - b.number);
  return {
    cover: JSON.parse(ofPage.records("P")[0]),
    sources: JSON.parse(ofPage.records("O")[0]),
    map: JSON.parse(ofPage.records("M")[0]),
    sessions,
  };
}

export const report = readRecords();
