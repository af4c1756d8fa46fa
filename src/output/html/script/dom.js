// Builds elements. Captured text only ever goes in through `append`, which makes text nodes of it.

/** @typedef {Node | string} Child */

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no element #${id}`);
  return found;
}

/**
 * @param {string} id
 * @returns {HTMLInputElement}
 */
export function inputById(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {Child[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/**
 * @param {string} address
 * @param {string} className
 * @param {Child[]} children
 * @returns {HTMLAnchorElement}
 */
export function link(address, className, ...children) {
  const made = element("a", className, ...children);
  made.href = address;
  return made;
}

/**
 * @param {number} count
 * @param {string} noun
 * @param {string} [plural]
 * @returns {string}
 */
export function counted(count, noun, plural = `${noun}s`) {
  return `${count.toLocaleString("en")} ${count === 1 ? noun : plural}`;
}

/**
 * Joins the parts that have any text.
 * @param {(string | null | undefined | false)[]} parts
 * @returns {string}
 */
export function dotted(...parts) {
  return parts.filter(Boolean).join(" · ");
}

/**
 * @param {string} time in RFC 3339
 * @returns {string}
 */
export function toTheSecond(time) {
  return time.slice(0, "YYYY-MM-DDTHH:MM:SS".length).replace("T", " ");
}

/**
 * A list that draws only its first items, and has a button for more.
 * @template Item
 */
export class PagedList {
  static STEP = 500;

  /**
   * @param {HTMLElement} container takes the items
   * @param {Item[]} items
   * @param {(item: Item, index: number) => HTMLElement} draw
   * @param {number} count how many are drawn at first
   */
  constructor(container, items, draw, count) {
    this.container = container;
    this.items = items;
    this.draw = draw;
    this.button = element("button", "more");
    this.button.onclick = () => {
      const first = container.children.length;
      this.drawUpTo(first + PagedList.STEP);
      const next = container.children[first];
      const target = next?.matches("a") ? next : next?.querySelector("a");
      if (target instanceof HTMLElement) target.focus();
    };
    this.drawUpTo(count);
  }

  /** @param {number} count */
  drawUpTo(count) {
    const drawn = this.container.children.length;
    this.items.slice(drawn, count).forEach((item, offset) => {
      this.container.append(this.draw(item, drawn + offset));
    });
    const rest = this.items.length - this.container.children.length;
    this.button.hidden = rest === 0;
    this.button.textContent = `Show more (${rest.toLocaleString("en")} left)`;
  }
}
