// One session, frame by frame.

import { addressOf } from "./address.js";
import { byId, dotted, element, inputById, toTheSecond } from "./dom.js";
import { drawResult, kindOf } from "./overview.js";
import { report } from "./records.js";
import { drawScreen, showFirstMatch, zoomBy, zoomToFit } from "./screen.js";
import { Side, TABS } from "./side.js";
import { frameOfStep, stepAtFrame } from "./steps.js";

/** @import { AddressBar, Place } from "./address.js" */
/** @import { Session } from "./records.js" */
/** @import { Shown } from "./side.js" */

const LONGEST_WAIT_MS = 2000;
const SHORTEST_WAIT_MS = 350;

/**
 * @param {string | undefined} text
 * @returns {number | undefined} undefined unless it is a whole number
 */
function wholeNumber(text) {
  return /^\d+$/.test(text ?? "") ? Number(text) : undefined;
}

/**
 * What a place in the address comes to in this session.
 * @param {Session} session
 * @param {Place} place
 * @returns {Shown}
 */
function resolve(session, place) {
  const { frames, steps } = session;
  const search = place.search ?? "";
  const hasTab = TABS.includes(place.tab ?? "") && (search || place.tab !== "matches");
  const event = wholeNumber(place.event);
  let step = (wholeNumber(place.step) ?? 0) - 1;
  let frame = 0;
  if (place.frame) frame = Math.min(wholeNumber(place.frame) ?? 1, frames.length) - 1;
  else if (steps[step]) frame = frameOfStep(session, step);
  else if (event !== undefined) frame = session.frameOfEvent(event);
  frame = Math.max(frame, 0);
  if (!steps[step]) step = steps.findIndex((step) => step.event === event);
  if (!steps[step] && frames[frame]) step = stepAtFrame(session, frames[frame]);
  return { session, frame, step, event, search, tab: (hasTab && place.tab) || TABS[0] };
}

export class Player {
  /** @type {Shown | undefined} */
  shown;
  /** Zero unless it is playing. */
  #timer = 0;
  #addressBar;
  #side;

  /** @param {AddressBar} addressBar */
  constructor(addressBar) {
    this.#addressBar = addressBar;
    this.#side = new Side(addressBar);
    byId("previous").onclick = () => this.stepBy(-1);
    byId("next").onclick = () => this.stepBy(1);
    byId("play").onclick = () => this.togglePlaying();
    byId("slider").oninput = () => this.stepTo(inputById("slider").valueAsNumber - 1);
    byId("show-fields").onchange = () => addressBar.adjust({});
    byId("zoom-out").onclick = () => zoomBy(-1);
    byId("zoom-in").onclick = () => zoomBy(1);
    byId("zoom-fit").onclick = zoomToFit;
  }

  /**
   * @param {Session} session
   * @param {Place} place
   * @param {boolean} isJump
   */
  show(session, place, isJump) {
    const shown = resolve(session, place);
    this.shown = shown;
    if (shown.event !== undefined) this.pause();
    this.#drawHeading(shown);
    this.#drawControls(shown);
    drawScreen(session, session.frames[shown.frame], shown.search);
    if (isJump) showFirstMatch();
    // Where the lists are below the screen, it may have been scrolled away.
    if (isJump && shown.tab !== "timeline") byId("stage").scrollIntoView({ block: "nearest" });
    this.#side.show(shown);
  }

  /** @param {Shown} shown */
  #drawHeading({ session, tab, search }) {
    const { summary } = session;
    const { client, server, start, length, lu, file, user, login } = summary;
    byId("session-name").textContent = `Session ${session.number}: ${client} → ${server}`;
    const facts = dotted(toTheSecond(start), length, kindOf(summary), lu, file, user);
    byId("session-facts").replaceChildren(facts, " ", drawResult(login) ?? "");
    const index = report.sessions.indexOf(session);
    for (const [id, by] of Object.entries({ "previous-session": -1, "next-session": 1 })) {
      const other = report.sessions[index + by];
      byId(id).hidden = !other;
      if (other) byId(id).setAttribute("href", addressOf({ session: other.number, tab, search }));
    }
  }

  /** @param {Shown} shown */
  #drawControls({ session, frame: index, step }) {
    const { frames, steps } = session;
    const frame = frames[index];
    Object.assign(inputById("slider"), { max: frames.length, value: index + 1 });
    // A button that is `disabled` would lose the focus.
    byId("previous").ariaDisabled = String(index === 0);
    byId("next").ariaDisabled = String(index >= frames.length - 1);
    byId("controls").hidden = byId("caption").hidden = !frame;
    if (!frame) return;
    byId("position").textContent = `frame ${index + 1} of ${frames.length}`;
    byId("position").setAttribute("href", addressOf({ session: session.number, frame: index + 1 }));
    const key = steps[step]?.key;
    const time = frame.time.replace("T", " ").replace("Z", "");
    if (key) {
      const what = frame.cause === "response" ? "sent with " : "after ";
      byId("cause").replaceChildren(`${time} · ${what}`, element("kbd", "", key));
    } else {
      byId("cause").replaceChildren(dotted(time, frame.why));
    }
    if (frame.incomplete) {
      byId("cause").append(
        element("span", "warning", " · may be incomplete: the capture missed bytes"),
      );
    }
  }

  /** @param {number} index */
  #goTo(index) {
    const count = this.shown?.session.frames.length ?? 0;
    const frame = Math.max(1, Math.min(index + 1, count));
    if (count) this.#addressBar.adjust({ frame, step: undefined, event: undefined });
  }

  /** @param {number} index */
  stepTo(index) {
    this.pause();
    this.#goTo(index);
  }

  /** @param {number} by */
  stepBy(by) {
    this.stepTo((this.shown?.frame ?? 0) + by);
  }

  pause() {
    clearTimeout(this.#timer);
    this.#timer = 0;
    byId("play").textContent = "Play";
  }

  togglePlaying() {
    if (this.#timer || !this.shown) return this.pause();
    const { session, frame } = this.shown;
    this.#goTo(frame >= session.frames.length - 1 ? 0 : frame);
    this.#playOn();
  }

  #playOn() {
    const index = this.shown?.frame ?? 0;
    const [now, next] = this.shown?.session.frames.slice(index, index + 2) ?? [];
    if (!next) return this.pause();
    const real = Date.parse(next.time) - Date.parse(now.time) || 0;
    byId("play").textContent = "Pause";
    this.#timer = window.setTimeout(
      () => {
        this.#goTo(index + 1);
        this.#playOn();
      },
      Math.min(LONGEST_WAIT_MS, Math.max(SHORTEST_WAIT_MS, real)),
    );
  }
}
