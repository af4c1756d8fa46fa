// The page's address says what it shows, so that links, Back and Forward all work alike.

/**
 * Each part is text, as it stands in the address. Without `session` or `map`, the overview is shown.
 * @typedef {object} Place
 * @property {string} [session]
 * @property {string} [frame] from 1; otherwise `step` or `event` chooses it
 * @property {string} [step] from 1
 * @property {string} [event] the one that is marked in the timeline
 * @property {string} [tab]
 * @property {string} [search]
 * @property {string} [filter] of the overview
 * @property {string} [map] "all", or the id of one of its screens
 */

/** Browsers refuse to rewrite the address many times a second. */
const REWRITE_DELAY_MS = 150;

/**
 * @param {{[Key in keyof Place]?: string | number}} place
 * @returns {string}
 */
export function addressOf(place) {
  const parts = Object.entries(place).filter(([, value]) => value !== undefined && value !== "");
  return `#${new URLSearchParams(parts.map(([key, value]) => [key, String(value)]))}`;
}

/**
 * @param {string} address
 * @returns {Place}
 */
function placeAt(address) {
  return Object.fromEntries(new URLSearchParams(address.slice(1)));
}

export class AddressBar {
  place = placeAt(location.hash);
  #timer = 0;
  #show;

  /** @param {(place: Place, isJump: boolean) => void} show */
  constructor(show) {
    this.#show = show;
    window.addEventListener("hashchange", () => {
      clearTimeout(this.#timer);
      this.place = placeAt(location.hash);
      show(this.place, true);
    });
    document.addEventListener("click", (event) => {
      const anchor = event.target instanceof Element ? event.target.closest("a") : null;
      if (!anchor || event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      this.jump(anchor.getAttribute("href") ?? "#");
    });
  }

  /**
   * Goes to a place from which Back returns.
   * @param {string} address
   */
  jump(address) {
    this.#rewrite();
    if (address !== addressOf(this.place)) history.pushState(null, "", address);
    this.place = placeAt(address);
    this.#show(this.place, true);
  }

  /**
   * Changes some parts of the place, as stepping and typing do, and leaves no trace in the history.
   * @param {{[Key in keyof Place]?: string | number}} changes
   */
  adjust(changes) {
    this.place = placeAt(addressOf({ ...this.place, ...changes }));
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => this.#rewrite(), REWRITE_DELAY_MS);
    this.#show(this.place, false);
  }

  #rewrite() {
    clearTimeout(this.#timer);
    history.replaceState(null, "", addressOf(this.place));
  }
}
