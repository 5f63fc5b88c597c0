// Drawing, in SVG. Each view has a <path> for each kind of mark, and laboratory.css colours it.
/* global COLUMNS, NEURONS, ROWS, range */
/* exported drawPixels, drawNetwork, drawChart, pixelPlace, networkPlaces, STEPS */
"use strict";

const STEPS = 30;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

function trace(svg, kind, pieces) {
  svg.querySelector(`.${kind}`).setAttribute("d", pieces.join(""));
}

/** The centre of a neuron's pixel. */
function pixelPlace(i) {
  return [(i % COLUMNS) + 0.5, ROWS - 0.5 - Math.floor(i / COLUMNS)];
}

function drawPixels(svg, kind, isFilled) {
  const square = ([x, y]) => `M${x - 0.5} ${y - 0.5}h1v1h-1z`;
  trace(svg, kind, range(NEURONS).filter(isFilled).map(pixelPlace).map(square));
}

/** A neuron's height is its level. Multiples of the golden ratio spread each level evenly. */
function networkPlaces(levels) {
  const height = (level) => ROWS - 0.5 - ((ROWS - 1) * level) / levels.at(-1);
  return levels.map((level, i) => [0.5 + (COLUMNS - 1) * ((i * GOLDEN_RATIO) % 1), height(level)]);
}

function drawNetwork(svg, { inputs, levels }, { old, fresh, shown }, state) {
  const places = networkPlaces(levels);
  const drawn = inputs.map((sources, j) => [sources[j % sources.length], j]); // an edge to each
  const line = ([i, j]) => `M${places[i]}L${places[j]}`;
  trace(svg, "upward", drawn.filter(([i, j]) => i < j).map(line));
  trace(svg, "downward", drawn.filter(([i, j]) => i > j).map(line));

  const dots = (isWanted) => range(NEURONS).filter(isWanted).map((i) => `M${places[i]}h0`);
  trace(svg, "shown", dots((i) => shown[i]));
  trace(svg, "neutral", dots((i) => old[i] === fresh[i]));
  trace(svg, "old", dots((i) => old[i] !== fresh[i] && state[i] === old[i]));
  trace(svg, "fresh", dots((i) => old[i] !== fresh[i] && state[i] === fresh[i]));
}

/** The axes are in laboratory.html: steps from x = 40 to 280, and overlaps from y = 110 ± 100. */
function drawChart(svg, { fresh, old, theory, earlier }, step) {
  const point = (overlap, t) => [40 + (240 * t) / STEPS, (110 - 100 * overlap).toFixed(1)];
  const curve = (overlaps) => `M${overlaps.map(point).join("L")}h0`;
  trace(svg, "earlier", earlier.map(curve));
  trace(svg, "theory", [curve(theory)]);
  trace(svg, "old", [curve(old.slice(0, step + 1))]);
  trace(svg, "fresh", [curve(fresh.slice(0, step + 1))]);
}
