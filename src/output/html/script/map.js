// The map of the application: a card for each screen, and a view of each with all its frames.

import { addressOf } from "./address.js";
import { drawArrows } from "./arrows.js";
import { byId, counted, element, link, toTheSecond } from "./dom.js";
import { report } from "./records.js";
import { drawPicture } from "./screen.js";
import { drawTable } from "./table.js";

/** @import { Child } from "./dom.js" */
/** @import { ApplicationMap, MapScreen, MapStep } from "./records.js" */

/** Each card has a picture, for which its session's frames are read. */
const CARDS_AT_ONCE = 48;
const WAYS_ON_CARD = 6;

/**
 * @param {MapScreen} screen
 * @returns {string}
 */
function numbered({ id, name }) {
  return `${id}. ${name}`;
}

/**
 * @param {MapScreen} screen
 * @returns {HTMLElement}
 */
function pictureOf(screen) {
  const session = report.sessions.find(({ number }) => number === screen.session);
  const frame = session?.frames[(screen.frame ?? 0) - 1];
  return session && frame ? drawPicture(session, frame) : element("div", "picture", "No picture");
}

/**
 * @param {MapScreen} screen
 * @returns {HTMLElement[]}
 */
function frameTable({ digests }) {
  const rows = report.sessions.flatMap((session) =>
    session.visits
      .filter(([digest]) => digests.includes(digest))
      .map(([, frame, time]) => ({ session, frame: frame ?? undefined, time })),
  );
  return drawTable(rows, [
    [
      "Frame",
      ({ session: { number }, frame }) =>
        link(addressOf({ session: number, frame }), "", `#${number}, frame ${frame ?? "none"}`),
    ],
    ["Left at (UTC)", ({ time }) => toTheSecond(time), "time"],
    ["User", ({ session }) => session.summary.user, "text"],
    ["Client", ({ session }) => session.summary.client],
  ]);
}

/**
 * Nothing if there are no rows.
 * @param {string} heading
 * @param {number} count
 * @param {HTMLElement[]} table
 * @returns {HTMLElement[]}
 */
function sectionOf(heading, count, table) {
  const title = element("h2", "", `${heading} `, element("small", "", `(${count})`));
  return count ? [element("section", "", title, ...table)] : [];
}

export class MapView {
  #map;
  /** By the screens' ids. @type {Map<number, HTMLElement>} */
  #cards = new Map();
  /** By the screens' distances. @type {Map<number, HTMLElement>} */
  #levels = new Map();

  /** @param {ApplicationMap} map */
  constructor(map) {
    this.#map = map;
    byId("more-screens").onclick = () => this.#addCards()[0].querySelector("a")?.focus();
    this.#addCards();
    new ResizeObserver(() => this.#drawArrows()).observe(byId("levels"));
  }

  /** @param {MapScreen | undefined} screen without one, the whole map is shown */
  show(screen) {
    const { screens, steps } = this.#map;
    byId("whole-map").hidden = Boolean(screen);
    byId("one-screen").hidden = byId("to-whole-map").hidden = !screen;
    byId("map-name").textContent = screen ? numbered(screen) : "Map";
    byId("map-facts").textContent = screen
      ? `Seen ${counted(screen.seen, "time")}`
      : `${counted(screens.length, "screen")} and ${counted(steps.length, "step")}, from the start of a session downwards`;
    if (screen) this.#drawScreen(screen);
  }

  /**
   * @param {number | null} id
   * @returns {Child}
   */
  #linkTo(id) {
    if (id === null) return "(end)";
    return link(addressOf({ map: id }), "", numbered(this.#map.screens[id - 1]));
  }

  /** @returns {HTMLElement[]} the new cards */
  #addCards() {
    const { screens } = this.#map;
    const cards = screens
      .slice(this.#cards.size, this.#cards.size + CARDS_AT_ONCE)
      .map((screen) => {
        const level = this.#levels.get(screen.distance) ?? element("div", "level");
        const card = this.#drawCard(screen);
        this.#levels.set(screen.distance, level);
        this.#cards.set(screen.id, card);
        level.append(card);
        byId("levels").append(level);
        return card;
      });
    const rest = screens.length - this.#cards.size;
    byId("more-screens").hidden = rest === 0;
    byId("more-screens").textContent = `Show more (${rest.toLocaleString("en")} left)`;
    return cards;
  }

  /**
   * @param {MapScreen} screen
   * @returns {HTMLElement}
   */
  #drawCard(screen) {
    const steps = this.#map.steps.filter(({ from }) => from === screen.id);
    const ways = steps.slice(0, WAYS_ON_CARD).map(({ key, choices, to, count }) => {
      const target = to === screen.id ? "stays" : this.#linkTo(to);
      const input = element("span", "", choices && `${choices} `, element("kbd", "", key));
      return element("li", "", input, " → ", target, element("span", "label", ` ${count}×`));
    });
    if (steps.length > ways.length) {
      ways.push(element("li", "label", `and ${counted(steps.length - ways.length, "more step")}`));
    }
    const name = element("b", "", numbered(screen), element("span", "label", ` ${screen.seen}×`));
    const picture = pictureOf(screen);
    picture.ariaHidden = "true";
    const front = link(addressOf({ map: screen.id }), "front", name, picture);
    return element("article", "card", front, element("ul", "", ...ways));
  }

  #drawArrows() {
    const arrows = new Map();
    for (const step of this.#map.steps) {
      const [from, to] = [this.#cards.get(step.from), this.#cards.get(step.to ?? 0)];
      if (from && to && from !== to) arrows.set(`${step.from} ${step.to}`, { from, to });
    }
    drawArrows([...arrows.values()]);
  }

  /**
   * @param {MapStep[]} steps
   * @param {"from" | "to"} end the one that is another screen
   * @returns {HTMLElement[]}
   */
  #stepTable(steps, end) {
    return drawTable(steps, [
      ["Key", ({ key }) => key, "text"],
      ["With", ({ choices }) => choices, "text"],
      [end === "to" ? "To" : "From", (step) => this.#linkTo(step[end]), "text"],
      ["Count", ({ count }) => count.toLocaleString("en")],
      ["Host's median", ({ median }) => median],
      ["95%", ({ slow }) => slow],
    ]);
  }

  /** @param {MapScreen} screen */
  #drawScreen(screen) {
    const { id, session, frame, inputs, seen } = screen;
    const out = this.#map.steps.filter(({ from }) => from === id);
    const into = this.#map.steps.filter(({ from, to }) => to === id && from !== id);
    const inputTable = drawTable(inputs, [
      ["Label", ([label]) => label, "text"],
      ["Kind", ([, kind]) => kind],
      ["Length", ([, , length]) => String(length)],
      ["Filled in", ([, , , filled]) => filled.toLocaleString("en")],
    ]);
    const example = link(addressOf({ session, frame: frame ?? undefined }), "", pictureOf(screen));
    example.ariaLabel = "The example's frame";
    byId("screen-example").replaceChildren(
      example,
      ...sectionOf("Inputs", inputs.length, inputTable),
    );
    byId("screen-tables").replaceChildren(
      ...sectionOf("Steps from here", out.length, this.#stepTable(out, "to")),
      ...sectionOf("Steps to here", into.length, this.#stepTable(into, "from")),
      ...sectionOf("Frames", seen, frameTable(screen)),
    );
  }
}
