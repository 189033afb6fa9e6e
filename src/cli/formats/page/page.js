"use strict";

const byId = (id) => document.getElementById(id);
const run = JSON.parse(byId("run").textContent);
const first = run.first;
const last = first + run.states.length - 1;
const grouped = (number) => number.toLocaleString("en-US");

// Reading the data

/** An entry is the index of a pattern, and the numbers that go in the place of its zeros. */
function decode(entry) {
  const [index, ...numbers] = entry.split(" ");
  let used = 0;
  return JSON.parse(JSON.stringify(run.patterns[index]).replace(/0/g, () => numbers[used++]));
}

/** An edit is a new row, or a count of old rows: to keep, or if it is negative to drop. */
function edited(old, edits) {
  if (edits.length === 1 && edits[0] === old.length) return old;
  const rows = [];
  let passed = 0;
  for (const edit of edits) {
    if (typeof edit === "string") {
      rows.push(edit);
      continue;
    }
    if (edit > 0) rows.push(...old.slice(passed, passed + edit));
    passed += Math.abs(edit);
  }
  return rows;
}

let output = "";
const states = [];
for (const [next, printed, ...edits] of run.states) {
  output += printed;
  const panes = edits.map((edits, id) => edited(states.at(-1)?.panes[id] ?? [], edits));
  states.push({ next, panes, outputLength: output.length });
}

// Drawing. The program's text only ever becomes text nodes.

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  for (const child of children) made.append(child);
  return made;
}

/** A run's first letter is its tone, in capitals if it is marked. So is what lies in `from..to`. */
function styled(runs, from = 0, to = 0) {
  const text = element("span");
  let offset = 0;
  for (const run of runs) {
    const tone = run[0].toLowerCase();
    const words = run.slice(1);
    const [start, end] = run[0] === tone ? [from, to].map((at) => Math.max(0, at - offset)) : [0, words.length];
    const marked = words.slice(start, end);
    text.append(element("span", tone, words.slice(0, start), marked && element("mark", "", marked), words.slice(end)));
    offset += words.length;
  }
  return text;
}

function row(entry) {
  const [isFresh, isNeeded, text, note, opened] = decode(entry);
  const content = opened ? element("details", "", element("summary", "", styled(text)), styled(opened)) : styled(text);
  const item = element("li", "", content);
  if (note.length > 0) item.append(element("span", "note", styled(note)));
  for (const [isSo, mark, words] of [[isFresh, "fresh", "just changed"], [isNeeded, "needed", "used next"]]) {
    if (!isSo) continue;
    item.classList.add(mark);
    item.append(element("span", "unseen", `, ${words}`));
  }
  return item;
}

/** Scrolls only the pane: on a phone, the page must stay where the reader put it. */
function reveal(list, item) {
  if (!item) return;
  const margin = Math.min(40, list.clientHeight / 4);
  const lowest = item.offsetTop + item.offsetHeight + margin - list.clientHeight;
  list.scrollTop = Math.min(Math.max(list.scrollTop, lowest), item.offsetTop - margin);
}

let markedLines = [];

function drawSource(span) {
  const lines = byId("source").children;
  for (const line of markedLines) {
    lines[line].replaceChildren(styled(run.source[line]));
    lines[line].className = "";
    lines[line].removeAttribute("aria-current");
  }
  markedLines = [];
  if (!span) return;
  const [[firstLine, from], [lastLine, to]] = span;
  for (let line = firstLine; line <= lastLine && line < lines.length; line++) {
    const runs = run.source[line];
    const indentation = runs[0]?.slice(1).match(/^\s*/)[0].length ?? 0;
    lines[line].replaceChildren(styled(runs, line === firstLine ? from : indentation, line === lastLine ? to : Infinity));
    markedLines.push(line);
  }
  lines[firstLine]?.classList.add("current");
  lines[firstLine]?.setAttribute("aria-current", "step");
  reveal(byId("source"), lines[firstLine]);
}

function drawOutput(length) {
  const MOST_SHOWN = 100_000;
  const text = (length > MOST_SHOWN ? "…" : "") + output.slice(Math.max(0, length - MOST_SHOWN), length);
  const list = byId("output");
  list.replaceChildren(...(text ? [element("li", "", element("span", "", text))] : []));
  list.scrollTop = list.scrollHeight;
}

function draw() {
  const state = states[current - first];
  const { title, formal = "", words, span, isFault = false } = decode(state.next);
  drawSource(span);
  drawOutput(state.outputLength);
  state.panes.forEach((rows, id) => {
    const list = byId(`pane${id}`);
    list.replaceChildren(...rows.map(row));
    reveal(list, list.querySelector(".needed") ?? list.querySelector(".fresh"));
  });
  document.body.classList.toggle("fault", isFault);
  byId("title").textContent = title;
  byId("formal").textContent = formal;
  byId("words").replaceChildren(styled(words));

  const position = `state ${grouped(current)} of ${grouped(last)}`;
  const line = span ? `, line ${span[0][0] + 1}` : "";
  byId("position").textContent = position;
  byId("spoken").textContent = `State ${current}. ${title}${line}. ${byId("words").textContent}`;
  byId("slider").value = current;
  byId("slider").setAttribute("aria-valuetext", position);
  // A disabled button would lose the focus.
  for (const id of ["start", "back"]) byId(id).setAttribute("aria-disabled", current === first);
  for (const id of ["step", "end"]) byId(id).setAttribute("aria-disabled", current === last);
}

function prepare() {
  const source = byId("source");
  run.source.forEach((runs, index) => {
    source.appendChild(element("li", "", styled(runs))).value = index + 1;
  });
  source.style.setProperty("--digits", String(run.source.length).length);
  states[0].panes.forEach((_, id) => {
    const most = states.reduce((most, state) => Math.max(most, state.panes[id].length), 1);
    byId(`pane${id}`).style.setProperty("--rows", most);
  });
  byId("output").style.setProperty("--rows", output.trimEnd().split("\n").length);
  byId("output").parentElement.hidden = !output;
  byId("position").style.setProperty("--length", `state ${grouped(last)} of ${grouped(last)}`.length);
  byId("note").textContent = run.note;
  Object.assign(byId("slider"), { min: first, max: last });
}

// Moving

let current = first;
let addressTimer;

function writeAddress() {
  history.replaceState(null, "", `#state=${current}`);
}

/** Browsers ration changes of the address, so a held key or a drag writes it only when it rests. */
function go(state, isOneOfMany = false) {
  current = Math.min(Math.max(state, first), last);
  draw();
  clearTimeout(addressTimer);
  if (isOneOfMany) addressTimer = setTimeout(writeAddress, 150);
  else writeAddress();
}

function followAddress() {
  const wanted = /state=(\d+)/.exec(location.hash);
  if (wanted) return go(Number(wanted[1]));
  current = first;
  draw();
}

const motions = { start: () => first, back: () => current - 1, step: () => current + 1, end: () => last };
const keys = { Home: motions.start, ArrowLeft: motions.back, ArrowRight: motions.step, End: motions.end };

for (const [id, motion] of Object.entries(motions)) byId(id).addEventListener("click", () => go(motion()));
byId("slider").addEventListener("input", (event) => go(Number(event.target.value), true));
byId("slider").addEventListener("change", () => go(current));
addEventListener("hashchange", followAddress);
addEventListener("keydown", (event) => {
  const motion = keys[event.key];
  if (!motion || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  go(motion(), event.repeat);
});

prepare();
followAddress();
