"use strict";
const ROW_HEIGHT = 22;
// Browsers cap an element's height, so a longer timeline scrolls in coarser steps.
const TALLEST = 8e6;
const PAGE_ENTRIES = 200;
const LONGEST_WAIT_MS = 2000;
const SHORTEST_WAIT_MS = 350;

const $ = (id) => document.getElementById(id);
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

// Captured text only ever goes in through append, which makes text nodes of it.
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

const styles = [];
const sessions = [];
let page;
{
  const byNumber = new Map();
  for (const line of $("records").textContent.split("\n")) {
    if (!line) continue;
    const space = line.indexOf(" ");
    const [kind, number, json] = [line[0], Number(line.slice(1, space)), line.slice(space + 1)];
    if (kind === "P") page = JSON.parse(json);
    else if (kind === "Y") styles.push(JSON.parse(json));
    else {
      if (!byNumber.has(number)) byNumber.set(number, { number, records: { E: [], F: [], R: [], T: [], N: [], S: [] } });
      byNumber.get(number).records[kind].push(json);
    }
  }
  for (const session of byNumber.values()) sessions.push(Object.assign(session, { summary: JSON.parse(session.records.S[0]) }));
  sessions.sort((a, b) => a.number - b.number);
}

function load(session) {
  if (session.frames) return session;
  let before = { rows: [], fields: [] };
  session.frames = session.records.F.map((json) => {
    const frame = JSON.parse(json);
    const changed = frame.rows;
    frame.rows = Array.from({ length: frame.height }, (_, y) => changed[y] ?? before.rows[y] ?? []);
    frame.fields ??= before.fields;
    return (before = frame);
  });
  session.forms = session.records.R.map((json) => JSON.parse(json));
  session.typed = session.records.T.map((json) => JSON.parse(json));
  session.findings = session.records.N.map((json) => JSON.parse(json));
  return session;
}

const state = { session: null, frame: 0, panel: "timeline", timer: null, query: "", matches: [] };
const rowText = (row) => row.map(([text]) => text).join("");

// The first frame that shows the event's effect.
function frameOf(event) {
  const index = state.session.frames.findIndex((frame) => frame.event >= event);
  return index < 0 ? state.session.frames.length - 1 : index;
}

function overlay(className, x, y, columns) {
  const box = element("i", className);
  box.style.cssText = `left:${x}ch;top:${y * 1.2}em;width:${columns}ch`;
  return box;
}

function drawRow(row) {
  const spans = row.map(([text, style, columns]) => {
    const [foreground, background, classes] = styles[style];
    const span = element("span", classes, text);
    Object.assign(span.style, { color: foreground ?? "", background: background ?? "", width: `${columns}ch` });
    return span;
  });
  return element("div", "", ...spans);
}

function fieldBoxes(frame) {
  return frame.fields.flatMap(([start, length, protection, attributes]) => {
    const boxes = [];
    for (let cell = start; cell < start + length; cell += frame.width - (cell % frame.width)) {
      const x = cell % frame.width;
      const box = overlay(`field ${protection}`, x, Math.floor(cell / frame.width) % frame.height, Math.min(frame.width - x, start + length - cell));
      box.title = [counted(length, "cell"), `protection: ${protection}`, attributes].filter(Boolean).join(", ");
      boxes.push(box);
    }
    return boxes;
  });
}

function drawScreen() {
  const { summary, frames } = state.session;
  const [frame, screen] = [frames[state.frame], $("screen")];
  screen.style.setProperty("--columns", frame?.width ?? 80);
  $("field-switch").hidden = !frame?.fields.length;
  $("messages").replaceChildren(...(frame?.messages ?? []).map((message) => element("p", "", message)));
  if (!frame) {
    const reason = `${summary.undrawn ?? "Nothing was drawn in this session"}.`;
    screen.replaceChildren(element("div", "empty", reason));
    return $("cause").replaceChildren();
  }
  screen.replaceChildren(...frame.rows.map(drawRow));
  if (frame.cursor) screen.append(overlay("cursor", frame.cursor.x, frame.cursor.y, 1));
  if ($("show-fields").checked) fieldBoxes(frame).forEach((box) => screen.append(box));
  frame.rows.forEach((row, y) => {
    const x = state.query ? rowText(row).toLowerCase().indexOf(state.query) : -1;
    if (x >= 0) screen.append(overlay("match", x, y, state.query.length));
  });
  $("cause").replaceChildren(`${frame.time.replace("T", " ").replace("Z", "")} · ${frame.cause}`);
  if (frame.incomplete) $("cause").append(element("span", "warning", " · may be incomplete: the capture missed bytes"));
}

// The events that led from the frame before to this one.
function currentEvents() {
  const { frames } = state.session;
  return [(frames[state.frame - 1]?.event ?? -1) + 1, frames[state.frame]?.event ?? -1];
}

const timelineScale = () => Math.max(1, (state.session.records.E.length * ROW_HEIGHT) / TALLEST);

// Only the rows in sight exist.
function drawTimeline() {
  const [events, panel, [first, last]] = [state.session.records.E, $("panel"), currentEvents()];
  const scale = timelineScale();
  $("rows").style.height = `${(events.length * ROW_HEIGHT) / scale + panel.clientHeight * (1 - 1 / scale)}px`;
  const top = (panel.scrollTop * scale) / ROW_HEIGHT;
  const start = Math.floor(top);
  const rows = events.slice(start, start + Math.ceil(panel.clientHeight / ROW_HEIGHT) + 1).map((json, n) => {
    const [index, time, packet, from, type, name, details] = JSON.parse(json);
    const row = element("div", index >= first && index <= last ? "event current" : "event",
      element("span", "time", time.slice(0, 12)), element("span", from, from), element("span", `name ${type}`, name), details);
    row.title = `packet ${packet}`;
    row.style.top = `${panel.scrollTop + (start + n - top) * ROW_HEIGHT}px`;
    row.onclick = () => show(state.session, frameOf(index), { keepScroll: true });
    return row;
  });
  $("rows").replaceChildren(...rows);
}

function entry(action, ...children) {
  const made = element("div", "entry link", ...children);
  made.tabIndex = 0;
  made.onclick = action;
  made.onkeydown = (event) => event.key === "Enter" && action();
  return made;
}

const goToEvent = (event) => () => show(state.session, frameOf(event), { keepScroll: true });

const PANELS = {
  typed: {
    items: () => state.session.typed,
    none: "No line was entered in this session.",
    draw: (line) => entry(goToEvent(line.event),
      element("small", "", [line.time, line.prompt, line.uncertain && "uncertain"].filter(Boolean).join(" · ")),
      line.text === null ? element("span", "secret", "secret") : element("code", "", line.text || "(Enter)")),
  },
  forms: {
    items: () => state.session.forms,
    none: "No form was answered in this session.",
    draw(form) {
      const value = (text) => (text === null ? element("dd", "secret", "secret") : element("dd", "", text));
      const list = element("dl", "");
      form.values.forEach(([label, text]) => list.append(element("dt", "", label || "(no label)"), value(text)));
      return entry(goToEvent(form.event), element("small", "", [form.time, ...form.keys].join(" · ")), list);
    },
  },
  findings: {
    items: () => state.session.findings,
    none: "No findings in this session.",
    draw: (finding) => entry(goToEvent(finding.event),
      element("small", "", element("b", finding.severity, finding.severity), ` · ${[finding.rule, finding.from, `packet ${finding.packet}`].filter(Boolean).join(" · ")}`),
      finding.text),
  },
  matches: {
    items: () => state.matches,
    none: "No screen shows this text.",
    draw: ({ session, frame, text }) => entry(() => show(session, frame, { keepScroll: true }),
      element("small", "", `session ${session.number} · frame ${frame + 1}`), element("code", "", text)),
  },
};

function drawEntries(count = PAGE_ENTRIES) {
  const { items, none, draw } = PANELS[state.panel];
  $("rows").style.height = "";
  $("rows").replaceChildren(...items().slice(0, count).map(draw));
  if (!items().length) $("rows").append(element("div", "entry", none));
  if (items().length > count) $("rows").append(entry(() => drawEntries(count + 5 * PAGE_ENTRIES), `Show more of the ${items().length}`));
}

// The first row of this event or a later one. An event that ends a record has that record's rows too.
function rowOf(event) {
  const rows = state.session.records.E;
  let [low, high] = [0, rows.length];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (JSON.parse(rows[middle])[0] < event) low = middle + 1;
    else high = middle;
  }
  return low;
}

function followFrame() {
  const [[first, last], panel] = [currentEvents().map(rowOf), $("panel")];
  const rowsInSight = panel.clientHeight / ROW_HEIGHT;
  const rowsAtEnd = Math.min(rowOf(currentEvents()[1] + 1) - last, rowsInSight - 4);
  const top = Math.max(first - 2, last + rowsAtEnd + 2 - rowsInSight);
  drawTimeline();
  panel.scrollTop = (top * ROW_HEIGHT) / timelineScale();
  drawTimeline();
}

function openPanel(name) {
  state.panel = name;
  for (const tab of $("tabs").children) {
    const own = tab.dataset.panel;
    const count = own === "timeline" ? state.session.records.E.length : PANELS[own].items().length;
    tab.textContent = `${own[0].toUpperCase()}${own.slice(1)} (${count})`;
    tab.hidden = own === "matches" && !state.query;
    tab.setAttribute("aria-selected", own === name);
  }
  if (name === "timeline") return followFrame();
  $("panel").scrollTop = 0;
  drawEntries();
}

function show(session, frame, { keepScroll = false } = {}) {
  const isOther = session !== state.session;
  state.session?.button.removeAttribute("aria-current");
  session.button.setAttribute("aria-current", "true");
  const count = load(session).frames.length;
  Object.assign(state, { session, frame: Math.max(0, Math.min(frame, count - 1)) });
  Object.assign($("slider"), { max: count, value: state.frame + 1, disabled: count < 2 });
  $("previous").disabled = state.frame === 0;
  $("next").disabled = state.frame >= count - 1;
  $("play").disabled = count < 2;
  $("position").textContent = count ? `frame ${state.frame + 1} of ${count}` : "no frames";
  $("position").href = `#session=${session.number}&frame=${state.frame + 1}`;
  drawScreen();
  if (isOther) session.button.scrollIntoView({ block: "nearest", inline: "nearest" });
  if (isOther && state.panel !== "matches") openPanel(state.panel);
  else if (state.panel === "timeline") (keepScroll ? drawTimeline : followFrame)();
  // Browsers refuse to rewrite the address many times a second.
  clearTimeout(show.addressTimer);
  show.addressTimer = setTimeout(() => history.replaceState(null, "", $("position").href), 150);
}

function pause() {
  clearTimeout(state.timer);
  state.timer = null;
  $("play").textContent = "Play";
}

function playOn() {
  const [now, next] = state.session.frames.slice(state.frame, state.frame + 2);
  if (!next) return pause();
  const wait = Math.min(LONGEST_WAIT_MS, Math.max(SHORTEST_WAIT_MS, new Date(next.time) - new Date(now.time) || 0));
  $("play").textContent = "Pause";
  state.timer = setTimeout(() => { show(state.session, state.frame + 1); playOn(); }, wait);
}

function togglePlay() {
  if (state.timer) return pause();
  if (state.frame >= state.session.frames.length - 1) show(state.session, 0);
  playOn();
}

function step(frame) {
  pause();
  show(state.session, frame);
}

function stepSession(by) {
  const session = sessions[sessions.indexOf(state.session) + by];
  pause();
  if (session) show(session, 0);
}

function search() {
  state.query = $("search").value.toLowerCase();
  state.matches = [];
  const hasQuery = (text) => text.toLowerCase().includes(state.query);
  for (const session of state.query ? sessions : []) {
    load(session).frames.forEach(({ rows, messages }, frame) => {
      const text = rows.map(rowText).find(hasQuery) ?? messages.find(hasQuery);
      if (text) state.matches.push({ session, frame, text: text.trim() });
    });
  }
  drawScreen();
  openPanel(state.query ? "matches" : "timeline");
}

function nextMatch() {
  const isLater = ({ session, frame }) => session.number > state.session.number || (session === state.session && frame > state.frame);
  const match = state.matches.find(isLater) ?? state.matches[0];
  if (match) show(match.session, match.frame);
}

function followAddress() {
  const wanted = new URLSearchParams(location.hash.slice(1));
  show(sessions.find((session) => session.number === Number(wanted.get("session"))) ?? sessions[0], (parseInt(wanted.get("frame")) || 1) - 1);
}

const KEYS = {
  ArrowLeft: () => step(state.frame - 1), ArrowRight: () => step(state.frame + 1), h: () => step(state.frame - 1), l: () => step(state.frame + 1),
  Home: () => step(0), End: () => step(Infinity), " ": togglePlay, "[": () => stepSession(-1), "]": () => stepSession(1), "/": () => $("search").focus(),
};

document.title = `${page.title} · detscope`;
$("title").textContent = page.title;
$("subtitle").textContent = `${counted(sessions.length, "Telnet session")} · ${page.reveal ? "secrets are included" : "secrets are left out"}`;
for (const session of sessions) {
  const { client, server, start, length, kind, dialect, findings: [errors] } = session.summary;
  const facts = element("small", "", `${start.slice(0, 19).replace("T", " ")} · ${length} · ${dialect ? `DET, ${dialect}` : kind.toUpperCase()}`);
  if (errors) facts.append(" · ", element("span", "error", counted(errors, "error")));
  session.button = element("button", "", element("b", "", `#${session.number} `), `${client} → ${server}`, facts);
  session.button.onclick = () => { pause(); show(session, 0); };
  $("sessions").append(session.button);
}
for (const tab of $("tabs").children) tab.onclick = () => openPanel(tab.dataset.panel);
$("previous").onclick = KEYS.ArrowLeft;
$("next").onclick = KEYS.ArrowRight;
$("play").onclick = togglePlay;
$("slider").oninput = () => step($("slider").value - 1);
$("show-fields").onchange = drawScreen;
$("search").oninput = search;
$("panel").onscroll = window.onresize = () => state.panel === "timeline" && drawTimeline();
window.onhashchange = followAddress;
document.onkeydown = (event) => {
  if (event.target === $("search")) return { Enter: nextMatch, Escape: () => $("search").blur() }[event.key]?.();
  const pressesControl = event.key === " " && event.target.matches("button, input");
  if (!KEYS[event.key] || pressesControl || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  KEYS[event.key]();
};
followAddress();
