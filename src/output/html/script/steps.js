// What was entered: how a step is shown, and which frame goes with it.

import { rowText } from "./cells.js";
import { element } from "./dom.js";
import { firstIndex } from "./records.js";

/** @import { Frame, Session, Step } from "./records.js" */

/**
 * @param {string | null} text
 * @returns {HTMLElement}
 */
function drawValue(text) {
  return text === null ? element("span", "secret", "secret") : element("code", "", text);
}

/**
 * A line's text, or a form's key and values.
 * @param {Step} step
 * @returns {HTMLElement}
 */
export function drawInput(step) {
  const input = element("span", "input");
  if (step.text !== undefined && step.text !== "") input.append(drawValue(step.text));
  else input.append(element("kbd", "", step.key ?? "ENTER"));
  for (const [label, value] of step.values ?? []) {
    const name = element("span", "label", `${label || "(no label)"}: `);
    if (value !== "") input.append(" ", element("span", "value", name, drawValue(value)));
  }
  if (step.uncertain) input.append(" ", element("span", "warning", "uncertain"));
  return input;
}

/**
 * For filtering.
 * @param {Step} step
 * @returns {string}
 */
export function inputText(step) {
  return [step.text, step.key, ...(step.values ?? []).flat()].join(" ");
}

/**
 * The index of the step that was entered last before this frame, or -1.
 * @param {Session} session
 * @param {Frame} frame
 * @returns {number}
 */
export function stepAtFrame(session, frame) {
  const { steps } = session;
  return firstIndex(steps.length, (index) => steps[index].event > frame.event) - 1;
}

/**
 * The index of the frame that shows a form as it was sent, or a command with its output.
 * @param {Session} session
 * @param {number} index the step's
 * @returns {number}
 */
export function frameOfStep(session, index) {
  const { frames, steps } = session;
  const [step, next] = [steps[index], steps[index + 1]];
  const first = session.frameOfEvent(step.latePrompt ?? step.event);
  if (step.key || !frames.length) return first;

  // The output has come by the next line's Enter, or by its prompt if it was typed ahead.
  const nextEnter = next?.event ?? Infinity;
  const last = next?.latePrompt
    ? session.frameOfEvent(next.latePrompt)
    : firstIndex(frames.length, (index) => frames[index].event >= nextEnter) - 1;
  let chosen = first;
  while (chosen < last && !hasOutput(frames[chosen], step)) chosen++;
  // More may follow after a pause, until the user presses a key or the start scrolls away.
  const nextKey = keyAfter(session, frames[chosen].event);
  const goesOn = () => frames[chosen].cause !== "scroll" && frames[chosen + 1].event < nextKey;
  while (chosen < last && goesOn()) chosen++;
  return chosen;
}

/**
 * Whether anything has been printed after the echo of the step's line.
 * @param {Frame} frame
 * @param {Step} step
 * @returns {boolean}
 */
function hasOutput(frame, step) {
  const texts = frame.rows.map((row) => rowText(row).trim());
  const lastText = texts.filter(Boolean).at(-1) ?? "";
  return !lastText.endsWith(step.text || step.place);
}

/**
 * The index of the first event after this one in which the client sent data.
 * @param {Session} session
 * @param {number} event
 * @returns {number}
 */
function keyAfter(session, event) {
  for (let row = session.rowOfEvent(event + 1); row < session.timelineLength; row++) {
    const [index, , , from, type] = session.timelineRow(row);
    if (from === "client" && type === "data") return index;
  }
  return Infinity;
}
