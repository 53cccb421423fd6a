// Uses the page of page_test.lua as a reader would, and writes what it sees into the page as JSON.
// It runs before the page's own script, so that it also sees errors and requests at the start.
"use strict";

const seen = { problems: [] };
window.addEventListener("error", (event) => seen.problems.push(event.message ?? "a failed load"), true);
document.addEventListener("securitypolicyviolation", (event) => seen.problems.push(event.blockedURI));

// Sends an event to whatever lies at fractions of an element's width and height.
function send(target, type, across, up, more = {}) {
  const box = target.getBoundingClientRect();
  const [clientX, clientY] = [box.left + across * box.width, box.bottom - up * box.height];
  const Type = type === "wheel" ? WheelEvent : PointerEvent;
  const event = new Type(type, { clientX, clientY, bubbles: true, cancelable: true, ...more });
  document.elementFromPoint(clientX, clientY).dispatchEvent(event);
}

function hover(panel, across, up) {
  send(panel.querySelector(".plot"), "mousemove", across, up);
  const readout = panel.querySelector(".readout");
  return readout.offsetWidth > 0 ? readout.textContent : "";
}

const texts = (panel, selector) => [...panel.querySelectorAll(selector)].map((node) => node.textContent);

const shownCurves = (panel) =>
  [...panel.querySelectorAll(".plot path.line")]
    .filter((path) => path.getBoundingClientRect().width > 0)
    .map((path) => getComputedStyle(path).stroke);

function view(panel) {
  return {
    centre: hover(panel, 0.5, 0.5),
    edge: hover(panel, 0.9, 0.5),
    ticks: texts(panel, ".x-ticks .tick"),
    curveWidth: panel.querySelector(".plot path.line").getBoundingClientRect().width,
  };
}

function visit() {
  const panels = document.querySelectorAll(".panel");
  const [first, plot] = [panels[0], document.querySelector(".plot")];
  seen.hovers = PLACES.map(([panel, across, up]) => hover(panels[panel - 1], across, up));
  seen.legend = texts(first, ".legend button");
  seen.names = [...first.querySelectorAll(".legend button")].map((button) => button.title);
  seen.title = document.title;

  seen.curves = [shownCurves(first)];
  for (let click = 0; click < 2; click++) {
    send(first.querySelector(".legend button"), "click", 0.5, 0.5);
    seen.curves.push(shownCurves(first));
  }

  seen.whole = view(first);
  for (let turn = 0; turn < 5; turn++) send(plot, "wheel", 0.5, 0.5, { deltaY: -100 });
  seen.zoomed = view(first);
  send(plot, "pointerdown", 0.9, 0.5);
  send(plot, "pointermove", 0.5, 0.5);
  send(plot, "pointerup", 0.5, 0.5);
  seen.dragged = view(first);
  send(plot, "dblclick", 0.5, 0.5);
  seen.reset = view(first);

  seen.boldElements = document.querySelectorAll("b").length;
  seen.requests = performance.getEntriesByType("resource").map((entry) => entry.name);
}

function visitBounds() {
  const plot = document.querySelector(".plot");
  const box = plot.getBoundingClientRect();
  const fill = () =>
    getComputedStyle(document.elementFromPoint(box.left + PLACE[0] * box.width, box.bottom - PLACE[1] * box.height)).fill;
  seen.fills = [fill()];
  for (const type of ["pointerdown", "pointerup", "click"]) send(plot, type, ...PLACE);
  seen.fills.push(fill());
  send(plot, "dblclick", ...PLACE);
  seen.fills.push(fill());
  seen.hover = hover(document.querySelector(".panel"), ...PLACE);
}

window.addEventListener("load", () => {
  try {
    if (document.querySelector(".bounds")) visitBounds();
    else visit();
  } catch (error) {
    seen.problems.push(error.stack);
  }
  document.documentElement.dataset.seen = encodeURIComponent(JSON.stringify(seen));
});
