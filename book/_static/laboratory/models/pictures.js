// Pictures with a pixel for each neuron. Neuron 0, the lowest, is at the bottom left.
/* global range */
/* exported COLUMNS, ROWS, NEURONS, PICTURES, columnsFor, pixelPlaces, randomPattern, resample */
"use strict";

const COLUMNS = 25;
const ROWS = 20;
const NEURONS = COLUMNS * ROWS;

function randomPattern(random) {
  return range(NEURONS).map(() => (random() < 0.5 ? 1 : -1));
}

/** A smaller network has fewer and larger pixels. */
function columnsFor(n) {
  return Math.round(COLUMNS * Math.sqrt(n / NEURONS));
}

/** The centres of n pixels, in a drawing that is COLUMNS wide and ROWS high. */
function pixelPlaces(n) {
  const columns = columnsFor(n);
  const middle = (index) => ((index + 0.5) * COLUMNS) / columns;
  return range(n).map((i) => [middle(i % columns), ROWS - middle(Math.floor(i / columns))]);
}

function resample(picture, n) {
  return pixelPlaces(n).map(([x, y]) => picture[Math.floor(ROWS - y) * COLUMNS + Math.floor(x)]);
}

/** `isInked` is asked about each pixel, with y from −1 to 1 and x on the same scale. */
function drawing(isInked) {
  const x = (i) => ((i % COLUMNS) - (COLUMNS - 1) / 2) / (ROWS / 2);
  const y = (i) => (Math.floor(i / COLUMNS) - (ROWS - 1) / 2) / (ROWS / 2);
  return () => range(NEURONS).map((i) => (isInked(x(i), y(i)) ? 1 : -1));
}

// Each is about half inked and unlike the others, as random patterns are.
const PICTURES = {
  stripes: drawing((x, y) => Math.sin(7 * (x + y) + 0.1) > 0),
  face: drawing((x, y) => {
    const eyes = Math.hypot(Math.abs(x) - 0.4, y - 0.3) < 0.2;
    const mouth = Math.abs(Math.hypot(x, y) - 0.55) < 0.11 && y < -0.15;
    return Math.hypot(x, y) < 0.99 && !eyes && !mouth;
  }),
  rings: drawing((x, y) => Math.cos(13 * Math.hypot(x, y)) > 0),
  chessboard: drawing((x, y) => Math.cos(4 * x) * Math.sin(4 * y) > 0),
  windmill: drawing((x, y) => Math.sin(3 * Math.atan2(y, x) + 2 * Math.hypot(x, y)) > 0),
  noise: randomPattern,
  blank: drawing(() => false),
};
