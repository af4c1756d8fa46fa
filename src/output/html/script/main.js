// Shows what the address says, and gives the keys their meanings.

import { AddressBar, addressOf } from "./address.js";
import { byId, counted, dotted, inputById } from "./dom.js";
import { MapView } from "./map.js";
import { Overview } from "./overview.js";
import { Player } from "./player.js";
import { report } from "./records.js";
import { zoomBy, zoomToFit } from "./screen.js";
import { addressOfHit, hitsOf } from "./search.js";

/** @import { Place } from "./address.js" */
/** @import { Session } from "./records.js" */

/** A search of thousands of sessions takes too long to be made at each key. */
const TYPING_DELAY_MS = 120;

const addressBar = new AddressBar(showPlace);
const player = new Player(addressBar);
/** It is drawn when it is first shown. @type {Overview | undefined} */
let overview;
/** So is the map. @type {MapView | undefined} */
let mapView;
/** How the overview was left, to come back to. */
const departure = { filter: "", scrollY: 0, focus: document.activeElement };

/**
 * Says so if the address names something that the report does not have.
 * @param {Place} place
 * @param {Session | undefined} session
 * @returns {string}
 */
function noticeOn(place, session) {
  if (!session && place.map) return noticeOnMap(place.map);
  if (!session) return place.session ? `This report has no session ${place.session}.` : "";
  if (place.frame && !session.frames[Number(place.frame) - 1] && session.frames.length) {
    return `Session ${session.number} has no frame ${place.frame}.`;
  }
  if (place.step && !session.steps[Number(place.step) - 1]) {
    return `Session ${session.number} has no step ${place.step}.`;
  }
  return "";
}

/**
 * @param {string} part "all", or a screen's id
 * @returns {string}
 */
function noticeOnMap(part) {
  if (!report.map) return "These sessions have too many distinct screens and steps for a map.";
  if (part === "all" || report.map.screens[Number(part) - 1]) return "";
  return `The map has no screen ${part}.`;
}

/**
 * @param {Place} place
 * @param {boolean} isJump whether a link or the browser's history has led there
 */
function showPlace(place, isJump) {
  const session = report.sessions.find(({ number }) => String(number) === place.session);
  const [filter, search] = [place.filter ?? "", place.search ?? ""];
  const [wasInOverview, wasInMap] = [!byId("overview").hidden, !byId("map").hidden];
  const wasInPlayer = !byId("player").hidden;
  if (isJump) {
    player.pause();
    inputById("search").value = search;
  }
  const map = !session && place.map && !search ? report.map : null;
  if ((session || map) && wasInOverview) {
    Object.assign(departure, { scrollY: window.scrollY, focus: document.activeElement });
  }
  byId("notice").textContent = noticeOn(place, session);
  byId("overview").hidden = Boolean(session || map);
  byId("map").hidden = !map;
  byId("player").hidden = !session;
  if (session) {
    byId("to-overview").setAttribute("href", addressOf({ filter: departure.filter }));
    player.show(session, place, isJump);
    if (wasInOverview || wasInMap) enter("session-name");
    return;
  }
  if (map) {
    mapView ??= new MapView(map);
    mapView.show(map.screens[Number(place.map) - 1]);
    if (isJump) enter("map-name");
    return;
  }
  if (isJump) inputById("filter").value = filter;
  departure.filter = filter;
  overview ??= new Overview();
  overview.show(filter, search);
  if (wasInPlayer || wasInMap) returnToOverview();
}

/** @param {string} id of the view's heading */
function enter(id) {
  if (document.activeElement !== byId("search")) byId(id).focus();
  window.scrollTo(0, 0);
}

function returnToOverview() {
  if (departure.focus instanceof HTMLElement) departure.focus.focus({ preventScroll: true });
  window.scrollTo(0, byId("notice").textContent ? 0 : departure.scrollY);
}

function goToNextHit() {
  const search = inputById("search").value;
  const hits = hitsOf(search);
  const shown = byId("player").hidden ? undefined : player.shown;
  const [number, frame] = [shown?.session.number ?? 0, shown?.frame ?? 0];
  const later = hits.find(({ session, frame: own }) =>
    session.number === number ? own > frame : session.number > number,
  );
  const hit = later ?? hits[0];
  if (hit) addressBar.jump(addressOfHit(hit, search));
}

/**
 * @param {string} id of a text box
 * @param {(text: string) => void} take
 */
function whenTyped(id, take) {
  let timer = 0;
  byId(id).oninput = () => {
    clearTimeout(timer);
    timer = window.setTimeout(() => take(inputById(id).value), TYPING_DELAY_MS);
  };
}

/** @param {string} id of a link, which may be hidden */
function followLink(id) {
  if (!byId(id).hidden) byId(id).click();
}

/** @type {Record<string, () => void>} */
const PLAYER_KEYS = {
  ArrowLeft: () => player.stepBy(-1),
  ArrowRight: () => player.stepBy(1),
  h: () => player.stepBy(-1),
  l: () => player.stepBy(1),
  Home: () => player.stepTo(0),
  End: () => player.stepTo(Infinity),
  " ": () => player.togglePlaying(),
  "[": () => followLink("previous-session"),
  "]": () => followLink("next-session"),
  o: () => followLink("to-overview"),
  "+": () => zoomBy(1),
  "=": () => zoomBy(1),
  "-": () => zoomBy(-1),
  0: zoomToFit,
};

/**
 * Whether the element that has the focus has a use of its own for the key.
 * @param {Element} target
 * @param {string} key
 * @returns {boolean}
 */
function keepsKey(target, key) {
  if (key === " ") return target.matches("button, input");
  const scrolls = target.matches("#stage") && target.scrollWidth > target.clientWidth;
  return key.startsWith("Arrow") && scrolls;
}

/** @param {KeyboardEvent} event */
function takeKey(event) {
  const { target, key } = event;
  // AltGr, which some keyboards need for brackets, may come as Ctrl with Alt.
  const isShortcut = event.metaKey || event.ctrlKey !== event.altKey;
  if (isShortcut || !(target instanceof HTMLElement)) return;
  if (target.matches("input[type=search]")) {
    if (key === "Enter" && target.id === "search") goToNextHit();
    if (key === "Escape") target.blur();
    return;
  }
  if (key === "/") {
    event.preventDefault();
    inputById("search").select();
    byId("search").focus();
  } else if (!byId("player").hidden && key in PLAYER_KEYS && !keepsKey(target, key)) {
    event.preventDefault();
    PLAYER_KEYS[key]();
  }
}

function drawCover() {
  const { title, reveal, extract, version } = report.cover;
  const sessions = counted(report.sessions.length, "Telnet session");
  document.title = `${title} · detscope`;
  byId("title").textContent = title;
  byId("to-map").hidden = report.map?.screens.length === 0;
  byId("version").textContent = version;
  byId("subtitle").textContent = dotted(
    extract ? `An extract of ${sessions}` : sessions,
    reveal ? "secrets are included" : "secrets are left out",
  );
}

drawCover();
whenTyped("filter", (filter) => addressBar.adjust({ filter }));
whenTyped("search", (search) => {
  const tab = search && addressBar.place.session ? "matches" : undefined;
  addressBar.adjust({ search, tab });
});
document.addEventListener("keydown", takeKey);
showPlace(addressBar.place, true);
