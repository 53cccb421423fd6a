// Draws the figure of page.lua, with zoom, a read-out under the pointer and a clickable legend.
"use strict";

const UNITS = 10000; // across the axes, in the paths
const DEEPEST_ZOOM = 1e-3;
const MOST_VALUES = 10; // in the read-out

function element(parent, tag, attributes = {}) {
  const inSvg = tag === "svg" || parent instanceof SVGElement;
  const node = inSvg ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  return parent.appendChild(node);
}

function setLabel(parent, pieces = [], points = undefined) {
  if (points) parent.style.fontSize = `${1.4 * points}px`;
  for (const piece of pieces) {
    const both = piece.sub && piece.sup;
    const node = element(parent, both || !(piece.sub || piece.sup) ? "span" : piece.sub ? "sub" : "sup");
    if (piece.text !== undefined) {
      node.textContent = piece.text;
      node.style.cssText = `white-space: pre; font-style: ${piece.italic ? "italic" : "normal"}`;
      if (piece.bold) node.style.fontWeight = "bold";
    } else if (piece.space !== undefined) {
      node.style.marginInlineStart = `${piece.space}em`;
    } else if (piece.numerator) {
      node.className = "fraction";
      setLabel(element(node, "span"), piece.numerator);
      setLabel(element(node, "span"), piece.denominator);
    } else if (both) {
      node.className = "scripts";
      setLabel(element(node, "span"), piece.sup);
      setLabel(element(node, "span"), piece.sub);
    } else {
      if (piece.over) node.className = "over";
      if (piece.root) node.before("√");
      setLabel(node, piece.over || piece.sub || piece.sup);
    }
  }
  return parent;
}

// One axis. `from` and `to` are the fractions of it that are in view.
class Axis {
  constructor(description) {
    Object.assign(this, description, { from: 0, to: 1 });
  }
  fractionOf(value) {
    return ((this.logarithmic ? this.sign * Math.log10(this.sign * value) : value) - this.start) / this.length;
  }
  valueAt(fraction) {
    const coordinate = this.start + fraction * this.length;
    return this.logarithmic ? this.sign * 10 ** (this.sign * coordinate) : coordinate;
  }
  toView(fraction) {
    return (fraction - this.from) / (this.to - this.from);
  }
  fromView(place) {
    return this.from + place * (this.to - this.from);
  }
  show(from, width) {
    width = Math.min(Math.max(width, DEEPEST_ZOOM), 1);
    this.from = Math.min(Math.max(from, 0), 1 - width);
    this.to = this.from + width;
  }
  zoom(place, factor) {
    const width = Math.min(Math.max((this.to - this.from) * factor, DEEPEST_ZOOM), 1);
    this.show(this.fromView(place) - place * width, width);
  }
  ticks() {
    const inView = ({ fraction }) => Math.abs(this.toView(fraction) - 0.5) < 0.5 + 1e-6;
    const placed = ({ value, label }) => ({
      fraction: this.fractionOf(this.sign * value),
      label: this.sign < 0 ? [{ text: "−" }, ...label] : label,
    });
    return this.fixed?.filter(inView) ?? this.roundValues().map(placed);
  }
  // On a negative logarithmic axis, their moduli.
  roundValues() {
    const [low, high] = [this.from, this.to].map((end) => this.sign * this.valueAt(end)).sort((a, b) => a - b);
    const byDecade = this.logarithmic && high / low > 100;
    if (this.logarithmic && !byDecade && high / low > 5) {
      const unit = 10 ** Math.floor(Math.log10(low));
      const values = [1, 2, 5, 10, 20, 50, 100, 200, 500].map((digit) => digit * unit);
      return values.filter((value) => value >= low * (1 - 1e-9) && value <= high * (1 + 1e-9)).map(plainTick);
    }
    const [first, last] = byDecade ? [Math.log10(low), Math.log10(high)] : [low, high];
    const unit = 10 ** Math.floor(Math.log10((last - first) / 7));
    const nice = [1, 2, 5, 10].map((digit) => digit * unit).find((step) => (last - first) / step <= 7);
    const step = byDecade ? Math.max(nice, 1) : nice;
    const ticks = [];
    for (let n = Math.ceil(first / step - 1e-9); n <= last / step + 1e-9; n++) {
      const label = [{ text: "10" }, { sup: [{ text: numberText(n * step) }] }];
      ticks.push(byDecade ? { value: 10 ** (n * step), label } : plainTick(n * step));
    }
    return ticks;
  }
}

function numberText(value, digits = 8) {
  const rounded = Number(value.toPrecision(digits));
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e5);
  return (plain ? String(rounded) : rounded.toExponential()).replaceAll("-", "−").replace("e+", "e");
}

function plainTick(value) {
  return { value, label: [{ text: numberText(value) }] };
}

function decode(base64, Type) {
  return base64 && new Type(Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)).buffer);
}

function nearest(count, distance) {
  let best = 0;
  for (let n = 1; n < count; n++) if (distance(n) < distance(best)) best = n;
  return best;
}

const PODIUM = 3; // searches at each node, as `struct podium` holds them
const STEPS_PER_DECADE = 512;

// The strongest searches at a node of a bounds plot, a line each.
function podiumText(probe, podiums, place) {
  const lines = [];
  for (let at = 2 * PODIUM * place; lines.length < PODIUM && podiums[at] !== 0; at++) {
    const { name, references } = probe.searches[podiums[at] - 1];
    const strength = 10 ** ((podiums[at + PODIUM] + 0.5) / STEPS_PER_DECADE);
    const digits = Math.abs(strength - 1) < 0.1 ? 3 : 2;
    lines.push(`${numberText(strength, digits)}${probe.wording.unit}\t${name}` + (references ? `  [${references}]` : ""));
  }
  return lines.length ? `${probe.wording.quantity}:\n${lines.join("\n")}` : "no search sees a signal";
}

// Finds the grid point nearest to the pointer, and says what is known there.
function makeProbe(probe, x, y) {
  const strength = decode(probe.strength, Float32Array);
  const leader = decode(probe.leader, Uint16Array);
  const podiums = decode(probe.podiums, Int16Array);
  const xs = probe.x.map((row) => row.map((value) => x.fractionOf(value)));
  const ys = probe.y.map((row) => row.map((value) => y.fractionOf(value)));
  const at = (mesh, i, j) => mesh[Math.min(i, mesh.length - 1)][Math.min(j, mesh[0].length - 1)];
  return (fx, fy) => {
    const distance = (i, j) => (at(xs, i, j) - fx) ** 2 + (at(ys, i, j) - fy) ** 2;
    const columnIn = (i) => nearest(probe.columns, (j) => distance(i, j));
    const sameColumn = xs.length === 1 && ys[0].length === 1 ? columnIn(0) : undefined;
    const row = nearest(probe.rows, (i) => distance(i, sameColumn ?? columnIn(i)));
    const place = row * probe.columns + (sameColumn ?? columnIn(row));
    if (!strength && !podiums) return "";
    const column = place - row * probe.columns;
    const corners = [[1, 1], [1, -1], [-1, 1], [-1, -1]].map(([i, j]) => [Math.max(row + i, 0), Math.max(column + j, 0)]);
    const isAmid = (mesh, f) =>
      corners.some(([i, j]) => at(mesh, i, j) <= f + 1e-6) && corners.some(([i, j]) => at(mesh, i, j) >= f - 1e-6);
    if (!isAmid(xs, fx) || !isAmid(ys, fy)) return "not scanned";
    if (podiums) return podiumText(probe, podiums, place);
    const name = leader && probe.measurements[leader[place] - 1];
    const words = probe.wording;
    return `${words.quantity}: ${numberText(strength[place], 3)}${words.unit}` + (name ? `\n${words.leader}: ${name}` : "");
  };
}

function paint(node, item) {
  const filled = item.kind !== "line";
  node.setAttribute("fill", filled ? item.colour : "none");
  if (item.tiles) node.setAttribute("shape-rendering", "crispEdges");
  if (filled) return node;
  node.setAttribute("stroke", item.colour);
  node.setAttribute("stroke-width", 1.4 * item.width);
  node.setAttribute("stroke-dasharray", item.dashes.map((dash) => 1.4 * dash * item.width).join(" "));
  return node;
}

function markerPath(item) {
  return "M" + item.marker.map((coordinate, n) => (n % 2 ? -coordinate : coordinate)).join(" ");
}

// Texts and markers keep their size, so they are placed over the drawing.
function placeItem(plot, item, n, size) {
  const node = element(plot, "div", { class: "placed" });
  if (item.marker) {
    const svg = element(node, "svg", { width: 20, height: 20, viewBox: "-10 -10 20 20", display: "block", overflow: "visible" });
    paint(element(svg, "path", { d: markerPath(item) }), item);
    node.style.transform = "translate(-50%, 50%)";
  } else {
    const across = { left: 0, center: 50, right: 100 }[item.ha];
    const down = { bottom: 0, baseline: 20, center: 50, top: 100 }[item.va];
    const fontSize = size ? `${(100 * item.size) / size[0]}cqw` : `${1.4 * item.size}px`;
    setLabel(node, item.text).style.cssText =
      `color: ${item.colour}; font-size: ${fontSize}; transform-origin: 0 100%;` +
      `transform: rotate(${-item.rotation}deg) translate(${-across}%, ${down}%)`;
  }
  return { node, key: item.key, x: item.points[n], y: item.points[n + 1] };
}

function addLegend(root, items, drawn) {
  const legend = element(root, "div", { class: "legend" });
  for (const item of items.filter((each) => each.label && !each.outOfView).sort((a, b) => a.key - b.key)) {
    const button = element(legend, "button", { "aria-pressed": true, "data-key": item.key, title: item.name ?? "" });
    const sample = element(button, "svg", { width: 44, height: 16, viewBox: "-22 -8 44 16" });
    const shapes = { line: "M-22 0H22", fill: "M-22 -6H22V6H-22" };
    if (item.area) paint(element(sample, "path", { d: `${shapes.fill}Z` }), item).setAttribute("fill", item.area);
    else if (shapes[item.kind]) paint(element(sample, "path", { d: shapes[item.kind] }), item);
    if (item.marker) element(sample, "path", { d: markerPath(item), fill: item.colour });
    setLabel(element(button, "span"), item.label);
    button.addEventListener("click", () => {
      const shown = button.getAttribute("aria-pressed") !== "true";
      button.setAttribute("aria-pressed", shown);
      for (const { node, key } of drawn) if (key === item.key) node.style.display = shown ? "" : "none";
    });
  }
}

// On a bounds plot a click hides the region under the pointer, and a double click shows all again.
function hideOnClick(root, plot, drawn) {
  let pressed = [];
  plot.addEventListener("pointerdown", (event) => (pressed = [event.clientX, event.clientY]));
  plot.addEventListener("click", (event) => {
    const dragged = Math.hypot(event.clientX - pressed[0], event.clientY - pressed[1]) > 3;
    const key = drawn.find(({ node }) => node === event.target)?.key;
    if (!dragged) root.querySelector(`.legend button[data-key="${key}"]`)?.click();
  });
  plot.addEventListener("dblclick", () => {
    for (const button of root.querySelectorAll('.legend button[aria-pressed="false"]')) button.click();
  });
}

function addColourBar(root, shading) {
  const colours = element(root, "div", { class: "colours" });
  const bar = element(colours, "div", { class: "bar" });
  for (const colour of shading.colours) element(bar, "div").style.background = colour;
  for (const { fraction, label } of shading.ticks) {
    setLabel(element(bar, "span", { class: "tick" }), label).style.bottom = `${100 * fraction}%`;
  }
  const widest = Math.max(...[...bar.querySelectorAll(".tick")].map((tick) => tick.offsetWidth));
  colours.style.gap = `max(1.6em, ${widest + 10}px)`;
  setLabel(element(colours, "div", { class: "bar-label" }), shading.label);
}

function drawTicks(holder, axis, side) {
  holder.replaceChildren();
  for (const { fraction, label } of axis.ticks()) {
    const tick = setLabel(element(holder, "span", { class: "tick" }), axis.unnumbered ? [] : label, axis.tickSize);
    tick.style[side] = `${100 * axis.toView(fraction)}%`;
  }
}

function listen(plot, x, y, redraw, report) {
  const placeOf = (event) => {
    const box = plot.getBoundingClientRect();
    return [(event.clientX - box.left) / box.width, (box.bottom - event.clientY) / box.height];
  };
  const change = (act) => (event) => {
    event.preventDefault();
    placeOf(event).forEach((place, n) => act([x, y][n], place, event, n));
    redraw();
  };
  let grabbed = null;
  const drag = change((axis, place, _, n) =>
    axis.show(axis.from + grabbed[n] - axis.fromView(place), axis.to - axis.from));
  plot.addEventListener("wheel", change((axis, place, event) => axis.zoom(place, event.deltaY < 0 ? 0.8 : 1.25)));
  plot.addEventListener("dblclick", change((axis) => axis.show(0, 1)));
  plot.addEventListener("pointerdown", (event) => (grabbed = placeOf(event).map((place, n) => [x, y][n].fromView(place))));
  window.addEventListener("pointerup", () => (grabbed = null));
  plot.addEventListener("pointermove", (event) => grabbed && drag(event));
  for (const type of ["mousemove", "wheel"]) plot.addEventListener(type, (event) => report(...placeOf(event)));
}

// The curves' own values at their point nearest to the pointer, largest first, as rows of the read-out.
function curveValues(curves, x, y, fx) {
  const found = curves.map(({ label, xs, ys }) => {
    const n = nearest(xs.length, (i) => Math.abs(x.fractionOf(xs[i]) - fx));
    return { label, at: xs[n], value: ys[n] };
  });
  const shown = found.filter(({ value }) => value >= Math.min(y.valueAt(0), y.valueAt(1)));
  const rows = shown.sort((a, b) => b.value - a.value).slice(0, MOST_VALUES).map(({ label, at, value }) => [
    at === found[0].at ? label : [...label, { text: ` at ${numberText(at, 4)}` }],
    value,
  ]);
  return [[x.label ?? [{ text: "x" }], found[0].at], ...rows];
}

// Fills the read-out for a place in the view, and keeps it on the side of the pointer that has room.
function showReadout(readout, x, y, probe, curves, across, up) {
  const [fx, fy] = [x.fromView(across), y.fromView(up)];
  const pointer = [[x.label ?? [{ text: "x" }], x.valueAt(fx)], [y.label ?? [{ text: "y" }], y.valueAt(fy)]];
  readout.replaceChildren();
  for (const [label, value] of curves.length > 0 ? curveValues(curves, x, y, fx) : pointer) {
    setLabel(element(readout, "span"), label);
    readout.append(` = ${numberText(value, 4)}\n`);
  }
  readout.append(probe(fx, fy));
  readout.style.left = `${100 * across}%`;
  readout.style.bottom = `${100 * up}%`;
  const shift = [across > 0.5 ? "calc(-100% - 14px)" : "14px", up > 0.5 ? "calc(100% + 14px)" : "-14px"];
  readout.style.transform = `translate(${shift})`;
  readout.hidden = false;
  const [own, room] = [readout, readout.parentNode].map((node) => node.getBoundingClientRect());
  const beyond = Math.max(room.top - own.top, 0) - Math.max(own.bottom - room.bottom, 0);
  const aside = Math.max(room.left - own.left, 0) - Math.max(own.right - room.right, 0);
  readout.style.transform += ` translate(${aside}px, ${beyond}px)`;
}

function addPanel(main, panel) {
  const root = element(main, "section", { class: "panel" });
  if (panel.removed) return;
  const [x, y] = [new Axis(panel.x), new Axis(panel.y)];
  setLabel(element(root, "h2"), panel.title, panel.titleSize);
  setLabel(element(root, "div", { class: "y-label" }), y.label, y.labelSize);
  const yTicks = element(root, "div", { class: "y-ticks" });
  const plot = element(root, "div", { class: "plot" });
  plot.classList.toggle("hatched", panel.hatched);
  plot.style.backgroundColor = panel.facecolor ?? "";
  const svg = element(plot, "svg", { preserveAspectRatio: "none" });
  const xTicks = element(root, "div", { class: "x-ticks" });
  setLabel(element(root, "div", { class: "x-label" }), x.label, x.labelSize);
  if (panel.shading) addColourBar(root, panel.shading);

  const drawn = [];
  for (const item of panel.items) {
    if (item.path) drawn.push({ node: paint(element(svg, "path", { d: item.path, class: item.kind }), item), key: item.key });
    for (let n = 0; n < (item.points ?? []).length; n += 2) drawn.push(placeItem(plot, item, n, panel.size));
  }
  if (panel.legend) addLegend(root, panel.items, drawn);
  if (panel.size) {
    root.classList.add("bounds");
    plot.style.aspectRatio = panel.size.join(" / ");
    hideOnClick(root, plot, drawn);
  }
  const readout = element(plot, "div", { class: "readout", role: "status", hidden: "" });
  plot.addEventListener("mouseleave", () => (readout.hidden = true));
  element(root, "div", { class: "note" }).textContent = panel.note ?? "";

  const redraw = () => {
    const box = [x.from, 1 - y.to, x.to - x.from, y.to - y.from];
    svg.setAttribute("viewBox", box.map((fraction) => UNITS * fraction).join(" "));
    drawTicks(xTicks, x, "left");
    drawTicks(yTicks, y, "bottom");
    for (const placed of drawn.filter((each) => each.x !== undefined)) {
      placed.node.style.left = `${100 * x.toView(placed.x)}%`;
      placed.node.style.bottom = `${100 * y.toView(placed.y)}%`;
    }
  };
  const probe = panel.probe ? makeProbe(panel.probe, x, y) : () => "";
  const curves = panel.items.filter((item) => item.table).map(({ label, table }) => ({
    label: table.quantity ?? label,
    xs: decode(table.x, Float64Array),
    ys: decode(table.y, Float64Array),
  }));
  listen(plot, x, y, redraw, (across, up) => showReadout(readout, x, y, probe, curves, across, up));
  redraw();
}

const figure = JSON.parse(document.getElementById("figure").textContent);
const main = document.querySelector("main");
document.body.style.maxWidth = `${figure.columns === 1 ? 56 : 44 * figure.columns}em`;
main.style.gridTemplateColumns = `repeat(${figure.columns}, minmax(0, 1fr))`;
if (figure.title) main.before(setLabel(element(document.body, "h1"), figure.title, figure.titleSize));
for (const panel of figure.panels) addPanel(main, panel);
document.title = document.querySelector("h1, h2")?.textContent || document.title;
