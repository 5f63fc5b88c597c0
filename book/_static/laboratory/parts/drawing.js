// Marks in SVG. A drawing has one element for each kind of mark, and laboratory.css colours it.
/* global edgesOf */
/* exported arrow, circle, decimals, drawEdges, drawNeurons, mark, neuronButton, trace, write */
"use strict";

const decimals = (value) => value.toFixed(2).replace("-0.00", "0.00").replace("-", "−");

/** The element for this kind of mark. Kinds are stacked in the order in which they are first used. */
function mark(svg, tag, kind, attributes = {}) {
  const element =
    svg.querySelector(`[data-kind="${kind}"]`) ??
    svg.appendChild(document.createElementNS(svg.namespaceURI, tag));
  for (const [name, value] of Object.entries({ "data-kind": kind, ...attributes })) {
    element.setAttribute(name, value);
  }
  return element;
}

function trace(svg, kind, pieces) {
  mark(svg, "path", kind, { class: kind, d: pieces.join("") });
}

function write(svg, kind, [x, y], text) {
  mark(svg, "text", kind, { x, y }).textContent = text;
}

function circle([x, y], radius) {
  const half = (width) => `a${radius} ${radius} 0 0 0 ${width} 0`;
  return `M${x - radius} ${y}${half(2 * radius)}${half(-2 * radius)}z`;
}

/** An arrow that stops `gap` short of both points. It bows to its right by `bend` of its length. */
function arrow(from, to, { gap, head, bend = 0 }) {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const middle = [from[0] + dx / 2 - bend * dy, from[1] + dy / 2 + bend * dx];
  const move = ([x, y], angle, by) => [x + by * Math.cos(angle), y + by * Math.sin(angle)];
  const inwards = ([x, y]) => Math.atan2(middle[1] - y, middle[0] - x);
  const [tail, tip] = [from, to].map((end) => move(end, inwards(end), gap));
  const [left, right] = [-0.42, 0.42].map((turn) => move(tip, inwards(to) + turn, head));
  return `M${tail}Q${middle} ${tip}L${left}L${tip}L${right}`;
}

/** Every edge of a small network, red if it points down. `bendOf(i, j)` can lead one round a neuron. */
function drawEdges(svg, inputs, places, { gap, head, bendOf = () => 0, isLit = () => false }) {
  const kindOf = ([i, j]) => {
    if (isLit(i)) return "lit";
    return places[j][1] > places[i][1] + 0.01 ? "backward" : "edge";
  };
  const draw = ([i, j]) => arrow(places[i], places[j], { gap, head, bend: bendOf(i, j) });
  for (const kind of ["edge", "backward", "lit"]) {
    trace(svg, kind, edgesOf(inputs).filter((edge) => kindOf(edge) === kind).map(draw));
  }
}

/** `kinds` maps a kind of circle to a test of whether neuron i has one. */
function drawNeurons(svg, places, radius, kinds) {
  for (const [kind, isOne] of Object.entries(kinds)) {
    trace(svg, kind, places.filter((_, i) => isOne(i)).map((place) => circle(place, radius)));
  }
}

/** A clear disc to lay over a neuron, which answers a tap, a click, Enter and the space bar. */
function neuronButton(svg, name, radius, press) {
  const attributes = { r: radius, role: "button", tabindex: 0, "aria-label": name };
  const button = mark(svg, "circle", name, attributes);
  button.addEventListener("click", press);
  button.addEventListener("keydown", (event) => {
    if (event.key !== " " && event.key !== "Enter") return;
    event.preventDefault();
    press();
  });
  return ([x, y], isPressed) => mark(svg, "circle", name, { cx: x, cy: y, "aria-pressed": isPressed });
}
