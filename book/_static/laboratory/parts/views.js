// Views of a large network. It has too many edges to draw, so they are summed up or sampled.
/* global COLUMNS, ROWS, STEPS, columnsFor, drawEdges, drawNeurons, edgesOf, pixelPlaces, range,
   trace, write */
/* exported drawByLevel, drawChart, drawLadder, drawPicture, levelPlaces */
"use strict";

const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;
const EDGES_DRAWN = 14;

/** A pixel for each neuron, filled if it fires. The shown neurons are tinted and outlined. */
function drawPicture(svg, state, shown = []) {
  const [places, columns] = [pixelPlaces(state.length), columnsFor(state.length)];
  const side = COLUMNS / columns;
  const corner = (i, x, y) => `M${places[i][0] + (x * side) / 2} ${places[i][1] + (y * side) / 2}`;
  const square = (i) => `${corner(i, -1, -1)}h${side}v${side}h${-side}z`;
  const outline = (i) => [
    shown[i + columns] ? "" : `${corner(i, -1, -1)}h${side}`,
    shown[i - columns] ? "" : `${corner(i, -1, 1)}h${side}`,
    shown[i - 1] && i % columns ? "" : `${corner(i, -1, -1)}v${side}`,
    shown[i + 1] && (i + 1) % columns ? "" : `${corner(i, 1, -1)}v${side}`,
  ];
  const chosen = range(state.length).filter((i) => shown[i]);
  trace(svg, "tint", chosen.map(square));
  trace(svg, "ink", range(state.length).filter((i) => state[i] > 0).map(square));
  trace(svg, "outline", chosen.flatMap(outline));
}

/** At four heights, an arrow for the edges that cross it going up, and one for those going down. */
function drawLadder(svg, { inputs }) {
  const edges = edgesOf(inputs);
  const crossings = [1, 2, 3, 4].map((fifths) => {
    const line = (fifths * inputs.length) / 5;
    return {
      y: ROWS - (fifths * ROWS) / 5,
      up: edges.filter(([i, j]) => i < line && j >= line).length,
      down: edges.filter(([i, j]) => j < line && i >= line).length,
    };
  });
  // The widest arrow grows slowly with the number of edges, and the rest are in proportion to it.
  const widest = Math.min(Math.sqrt(edges.length) / 150, 1.8);
  const unit = widest / Math.max(...crossings.flatMap(({ up, down }) => [up, down]));
  const block = (x, y, width, sign) =>
    width
      ? `M${x} ${y - 1.6 * sign}l${width / 2 + 0.5} ${1.3 * sign}h-0.5v${1.9 * sign}` +
        `h${-width}v${-1.9 * sign}h-0.5z`
      : "";
  trace(svg, "upward", crossings.map(({ y, up }) => block(2.3, y, unit * up, 1)));
  trace(svg, "downward", crossings.map(({ y, down }) => block(5.7, y, unit * down, -1)));
  write(svg, "top", [4, 1.6], "top");
  write(svg, "bottom", [4, 19.7], "bottom");
}

/** A neuron's height is its level. Multiples of the golden ratio spread each level evenly. */
function levelPlaces({ levels }) {
  const height = (level) => ROWS - 0.7 - ((ROWS - 1.4) * level) / levels.at(-1);
  return levels.map((level, i) => [0.7 + (COLUMNS - 1.4) * ((i * GOLDEN_RATIO) % 1), height(level)]);
}

function drawByLevel(svg, memory, state, shown) {
  const { inputs, old, fresh } = memory;
  const places = levelPlaces(memory);
  drawNeurons(svg, places, 0.6, { tint: (i) => shown[i] });
  drawNeurons(svg, places, 0.12, { neutral: (i) => old[i] === fresh[i] });
  drawNeurons(svg, places, 0.3, {
    old: (i) => old[i] !== fresh[i] && state[i] === old[i],
    fresh: (i) => old[i] !== fresh[i] && state[i] === fresh[i],
  });

  // One edge into each of a few neurons: the one that is shortest from side to side.
  const every = Math.ceil(inputs.length / EDGES_DRAWN);
  const sample = inputs.map((sources, j) => {
    if (j % every) return [];
    const across = (i) => Math.abs(places[i][0] - places[j][0]);
    return sources.toSorted((a, b) => across(a) - across(b)).slice(0, 1);
  });
  drawEdges(svg, sample, places, { gap: 0.2, head: 0.9 });
}

/** The axes are in sandbox.html: steps from x = 30 to 290, and overlaps from y = 70 ± 60. */
function drawChart(svg, { fresh, old, theory, earlier }, step) {
  const point = (overlap, t) => [30 + (260 * t) / STEPS, (70 - 60 * overlap).toFixed(1)];
  const curve = (overlaps) => `M${overlaps.map(point).join("L")}h0`;
  trace(svg, "earlier", earlier.map(curve));
  trace(svg, "old", [curve(old.slice(0, step + 1))]);
  trace(svg, "fresh", [curve(fresh.slice(0, step + 1))]);
  trace(svg, "theory", [curve(theory)]);
}
