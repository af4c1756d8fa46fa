// The tabs beside the screen: steps, findings, the timeline, and the matches of a search.

import { addressOf } from "./address.js";
import { PagedList, byId, dotted, element, link } from "./dom.js";
import { drawResult } from "./overview.js";
import { drawHit, hitsOf } from "./search.js";
import { drawInput } from "./steps.js";
import { Timeline } from "./timeline.js";

/** @import { AddressBar } from "./address.js" */
/** @import { Finding, Session, Step } from "./records.js" */

/**
 * What the player shows. `frame` and `step` are indices, and `step` is -1 before the first.
 * @typedef {object} Shown
 * @property {Session} session
 * @property {number} frame
 * @property {number} step
 * @property {number | undefined} event
 * @property {string} tab
 * @property {string} search
 */

/** @typedef {(shown: Shown) => void} Follower keeps a drawn panel in step with the player */

const FIRST_ENTRIES = 200;
export const TABS = ["steps", "findings", "timeline", "matches"];

/**
 * Fills the panel with a list, in which the entry that `currentOf` gives is marked and in sight.
 * @template Item
 * @param {Item[]} items
 * @param {(item: Item, index: number) => HTMLElement} draw
 * @param {string} none
 * @param {(shown: Shown) => number} currentOf
 * @returns {Follower}
 */
function drawList(items, draw, none, currentOf) {
  const entries = element("div", "");
  const paged = new PagedList(entries, items, draw, FIRST_ENTRIES);
  const view = element("div", "list", items.length ? entries : element("p", "entry", none));
  view.append(paged.button);
  byId("panel").replaceChildren(view);
  return (shown) => {
    const index = currentOf(shown);
    entries.querySelector("[aria-current]")?.removeAttribute("aria-current");
    paged.drawUpTo(index + 1);
    const entry = entries.children[index];
    if (!(entry instanceof HTMLElement)) return;
    entry.ariaCurrent = "true";
    // Only the list may scroll. On a phone the page would move away from the screen.
    const lowest = entry.offsetTop + entry.offsetHeight - view.clientHeight;
    view.scrollTop = Math.min(entry.offsetTop, Math.max(view.scrollTop, lowest));
  };
}

/**
 * @param {Shown} shown
 * @returns {Follower}
 */
function drawSteps({ session, search }) {
  const attempts = new Map(session.attempts.map((attempt) => [attempt.event, attempt]));
  /** @type {(step: Step, index: number) => HTMLElement} */
  const draw = (step, index) => {
    const heading = element("small", "", dotted(step.time.slice(11, 19), step.place));
    const attempt = attempts.get(step.event);
    if (attempt) heading.append(` · ${attempt.kind} `, drawResult(attempt.result) ?? "");
    const address = addressOf({ session: session.number, step: index + 1, search });
    return link(address, "entry", heading, drawInput(step));
  };
  const none = session.summary.encrypted
    ? "What was entered in this session cannot be read."
    : "Nothing was entered in this session.";
  return drawList(session.steps, draw, none, (shown) => shown.step);
}

/**
 * @param {Finding} finding
 * @returns {(HTMLElement | string)[]}
 */
function findingParts({ severity, rule, from, packet, text }) {
  const facts = ` · ${dotted(rule, from, `packet ${packet}`)}`;
  return [element("small", "", element("b", severity, severity), facts), text];
}

/**
 * @param {Shown} shown
 * @returns {Follower}
 */
function drawFindings({ session, search }) {
  /** @type {(finding: Finding) => HTMLElement} */
  const draw = (finding) => {
    const place = { session: session.number, event: finding.event, tab: "timeline", search };
    return link(addressOf(place), "entry", ...findingParts(finding));
  };
  return drawList(session.findings, draw, "No findings in this session.", (shown) =>
    session.findings.findIndex((finding) => finding.event === shown.event),
  );
}

/**
 * @param {Shown} shown
 * @returns {Follower}
 */
function drawMatches({ search }) {
  const hits = hitsOf(search);
  return drawList(
    hits,
    (hit) => drawHit(hit, search),
    "No screen shows this text.",
    (shown) => hits.findIndex((hit) => hit.session === shown.session && hit.frame === shown.frame),
  );
}

/**
 * @param {Shown} shown
 * @param {AddressBar} addressBar
 * @returns {Follower}
 */
function drawTimeline({ session }, addressBar) {
  const timeline = new Timeline(session, (event) =>
    addressBar.adjust({ event, frame: undefined, step: undefined }),
  );
  const about = element("div", "about");
  byId("panel").replaceChildren(about, timeline.view);
  return ({ frame, event }) => {
    about.replaceChildren();
    if (event === undefined || !session.timelineLength) return timeline.follow(frame, undefined);
    // A finding at the session's end comes after its last event.
    const row = Math.min(session.rowOfEvent(event), session.timelineLength - 1);
    const [marked, clock, packet] = session.timelineRow(row);
    for (const finding of session.findings.filter((finding) => finding.event === event)) {
      about.append(element("p", "entry", ...findingParts(finding)));
    }
    if (!about.children.length) about.append(element("p", "entry", `${clock} · packet ${packet}`));
    timeline.follow(frame, marked);
  };
}

export class Side {
  /** Says what the panel has been drawn for. It is drawn anew only for another, to keep the focus. */
  #drawnFor = "";
  /** @type {Follower} */
  #follow = () => {};
  #addressBar;

  /** @param {AddressBar} addressBar */
  constructor(addressBar) {
    this.#addressBar = addressBar;
    for (const tab of TABS) byId(`${tab}-tab`).onclick = () => addressBar.adjust({ tab });
  }

  /** @param {Shown} shown */
  show(shown) {
    this.#drawTabs(shown);
    const { session, tab, search } = shown;
    const drawnFor = JSON.stringify([tab, search, tab === "matches" || session.number]);
    const hadFocus = byId("panel").contains(document.activeElement);
    if (drawnFor !== this.#drawnFor) {
      this.#drawnFor = drawnFor;
      if (tab === "timeline") this.#follow = drawTimeline(shown, this.#addressBar);
      else if (tab === "findings") this.#follow = drawFindings(shown);
      else if (tab === "matches") this.#follow = drawMatches(shown);
      else this.#follow = drawSteps(shown);
    }
    this.#follow(shown);
    if (hadFocus && !byId("panel").contains(document.activeElement)) {
      const next = byId("panel").querySelector(".timeline, [aria-current]") ?? byId(`${tab}-tab`);
      if (next instanceof HTMLElement) next.focus({ preventScroll: true });
    }
  }

  /** @param {Shown} shown */
  #drawTabs({ session, tab, search }) {
    const counts = {
      steps: session.steps.length,
      findings: session.findings.length,
      timeline: session.timelineLength,
      matches: hitsOf(search).length,
    };
    for (const [name, count] of Object.entries(counts)) {
      byId(`${name}-tab-count`).textContent = `(${count.toLocaleString("en")})`;
      byId(`${name}-tab`).ariaSelected = String(name === tab);
    }
    byId("matches-tab").hidden = !search;
    byId("panel").setAttribute("aria-labelledby", `${tab}-tab`);
  }
}
