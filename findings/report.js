"use strict";

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const numbers = text => text.split(/[ -]/).filter(Boolean).map(Number);
const findings = all("#findings details");
const transitions = all("#transitions tbody tr");
const pane = document.getElementById("picture"); // null if there is no picture
const svg = pane?.querySelector("svg");

// The arrows and the rows of labels, each with the transitions that it stands for.
const parts = all('#picture [id*="-lines-"]').map(element => ({
  element,
  lines: numbers(element.id.split("-lines-")[1]),
  isArrow: element.classList.contains("edge"),
}));
const locationBox = number => document.getElementById("location-" + number);

// Marking a trace.

function clearMarks() {
  all(".mark").forEach(mark => mark.remove());
  all("#transitions .marked").forEach(row => row.cells[0].textContent = "");
  all(".marked, .labels-marked, .end, .marking").forEach(e => e.classList.remove("marked", "labels-marked", "end", "marking"));
}

// stepsByLine maps each transition of a finding's trace to the numbers of its steps.
function stepsByLine(finding) {
  const steps = new Map(numbers(finding.dataset.lines).map(line => [line, []]));
  for (const row of all("[data-line]", finding)) {
    const line = Number(row.dataset.line);
    steps.set(line, [...steps.get(line) ?? [], Number(row.dataset.step)]);
  }
  return steps;
}

function listSteps(steps) {
  const most = 3;
  return steps.sort((a, b) => a - b).slice(0, most).join(",") + (steps.length > most ? "…" : "");
}

function shape(name, attributes) {
  const element = document.createElementNS(svg.namespaceURI, name);
  Object.entries(attributes).forEach(([key, value]) => element.setAttribute(key, value));
  return element;
}

// markLabel highlights a row of a label, and puts the numbers of its steps before it.
function markLabel(row, steps) {
  const {x, y, width, height} = row.getBBox();
  row.closest(".node, .edge").classList.add("labels-marked");
  row.prepend(shape("rect", {class: "mark back", x: x - 2, y: y - 1, width: width + 4, height: height + 2, rx: 3}));
  if (steps.length === 0) return;
  const text = listSteps(steps), size = 14, badgeWidth = size + 5 * (text.length - 1);
  const left = x - 3 - badgeWidth, middle = y + height / 2;
  const badge = shape("g", {class: "mark badge"});
  badge.append(
    shape("rect", {x: left, y: middle - size / 2, width: badgeWidth, height: size, rx: size / 2}),
    shape("text", {x: left + badgeWidth / 2, y: middle}));
  badge.lastChild.textContent = text;
  svg.querySelector(".graph").append(badge);
}

// nameLocation repeats the name of a location beside its box, for when the box is too small to read.
// The numbers of steps stand on the left, so it goes on the right.
function nameLocation(box) {
  const {x, y, width, height} = box.getBBox();
  const name = shape("text", {class: "mark title", x: x + width + 10, y: y + height / 2});
  name.textContent = box.querySelector("text").textContent;
  svg.querySelector(".graph").append(name);
}

// mark marks some transitions, each with the numbers of its steps, and the locations on the way and at the end.
function mark(steps, locations, ends) {
  for (const [line, taken] of steps) {
    transitions[line]?.classList.add("marked");
    transitions[line]?.cells[0].append(listSteps(taken));
  }
  for (const {element, lines, isArrow} of parts.filter(part => part.lines.some(line => steps.has(line)))) {
    if (isArrow) element.classList.add("marked");
    else markLabel(element, lines.flatMap(line => steps.get(line) ?? []));
  }
  locations.forEach(number => locationBox(number)?.classList.add("marked"));
  ends.forEach(number => locationBox(number)?.classList.add("end"));
  all("#picture .node:is(.marked, .end)").forEach(nameLocation);
  pane?.classList.toggle("marking", all("#picture :is(.marked, .end)").length > 0);
}

function markTrace(finding) {
  const locations = all("[data-line]", finding).flatMap(({dataset}) => [dataset.from, dataset.to]);
  mark(stepsByLine(finding), locations, numbers(finding.dataset.ends));
  show(all("#picture :is(.marked, .end, .badge)"));
}

function markWaysOut(location) {
  const lines = [...transitions.keys()].filter(line => transitions[line].dataset.location === location);
  mark(new Map(lines.map(line => [line, []])), [location], []);
  zoom(Math.max(scale, readable));
  centre([locationBox(location)]);
}

// Zooming and scrolling.

const readable = 0.85, largest = 1.5; // in pixels to the point; the labels have 11 points
let scale = 1;

function zoom(to) {
  const middle = [pane.scrollLeft + pane.clientWidth / 2, pane.scrollTop + pane.clientHeight / 2];
  const {width, height} = svg.viewBox.baseVal;
  svg.style.width = width * to + "px";
  svg.style.height = height * to + "px";
  pane.scrollTo(middle[0] * to / scale - pane.clientWidth / 2, middle[1] * to / scale - pane.clientHeight / 2);
  svg.style.setProperty("--enlarge", Math.max(1, 1.2 / to)); // the numbers of steps stay readable
  svg.classList.toggle("far", to < readable / 1.5);
  scale = to;
}

// scaleToFit returns the scale at which so many points fill the pane.
function scaleToFit({width, height}) {
  const margin = 80, tallest = parseFloat(getComputedStyle(pane).maxHeight) || Infinity;
  return Math.min(largest, (pane.offsetWidth - margin) / width, (tallest - margin) / height);
}

function boundsOf(elements) {
  const boxes = elements.map(element => element.getBoundingClientRect());
  const left = Math.min(...boxes.map(box => box.left)), top = Math.min(...boxes.map(box => box.top));
  return new DOMRect(left, top, Math.max(...boxes.map(box => box.right)) - left, Math.max(...boxes.map(box => box.bottom)) - top);
}

function centre(elements) {
  const box = boundsOf(elements), frame = pane.getBoundingClientRect();
  pane.scrollBy(box.left + box.width / 2 - frame.left - pane.clientWidth / 2, box.top + box.height / 2 - frame.top - pane.clientHeight / 2);
}

// show shows the whole picture if it can then be read, and else just the elements.
function show(elements) {
  if (elements.length === 0) return;
  const whole = scaleToFit(svg.viewBox.baseVal), box = boundsOf(elements);
  zoom(whole >= readable ? whole : Math.min(1, scaleToFit({width: box.width / scale, height: box.height / scale})));
  centre(elements);
}

function setUpPicture() {
  all("title", svg).forEach(title => title.remove()); // Graphviz's own names, which would show as tooltips
  all("a", svg).forEach(link => link.replaceWith(...link.childNodes));
  const step = 1.25, slip = 5; // a click may move the mouse by so many pixels
  document.querySelector(".tools").hidden = false;
  document.getElementById("zoom-in").onclick = () => zoom(scale * step);
  document.getElementById("zoom-out").onclick = () => zoom(scale / step);
  document.getElementById("zoom-fit").onclick = () => zoom(scaleToFit(svg.viewBox.baseVal));
  let dragged = 0; // pixels, since the button went down
  pane.onmousedown = () => dragged = 0;
  pane.onmousemove = event => {
    if (event.buttons !== 1 || event.target === pane) return;
    dragged += Math.hypot(event.movementX, event.movementY);
    pane.scrollBy(-event.movementX, -event.movementY);
  };
  zoom(Math.max(readable, scaleToFit(svg.viewBox.baseVal)));
  centre([svg.querySelector(".edge") ?? svg]); // the start arrow
  for (const box of all('[id^="location-"]', svg)) {
    box.onclick = () => {
      if (dragged > slip) return;
      choose(null);
      markWaysOut(box.id.split("-")[1]);
    };
  }
  for (const row of all("#findings [data-line]")) {
    const labels = () => parts.filter(part => !part.isArrow && part.lines.includes(Number(row.dataset.line))).map(part => part.element);
    row.onclick = () => show(labels());
  }
}

// Choosing a finding. The address has its number, so that a link can.

function choose(finding) {
  findings.forEach(other => other.open = other === finding);
  clearMarks();
  if (finding) markTrace(finding);
}

function chooseByAddress() {
  const finding = findings[Number(location.hash.slice(1)) - 1];
  if (finding) choose(finding);
  finding?.scrollIntoView({block: "nearest"});
  return finding;
}

for (const finding of findings) {
  finding.querySelector("summary").onclick = event => {
    event.preventDefault();
    choose(finding.open ? null : finding);
    history.replaceState(null, "", "#" + (finding.open ? findings.indexOf(finding) + 1 : ""));
  };
}
window.onhashchange = chooseByAddress;

const filter = document.getElementById("filter");
filter.hidden = false;
filter.oninput = () => transitions.forEach(row => row.hidden = !row.textContent.toLowerCase().includes(filter.value.toLowerCase()));

if (pane) setUpPicture();
if (!chooseByAddress()) choose(document.querySelector("#findings .failed"));
