// One trained neuron of chapter 13, as in `tl.neuron_noise`.
/* global MOST_SWEEPS, range, sum */
/* exported erf, trainedNoise */
"use strict";

const MIDDLE = 0.75; // The noise is a parabola in the clarity, which is exact at 0, here and at 1.
const RARE = 1e-6; // Errors that are rarer do not matter.

const density = (t) => Math.exp(-(t * t) / 2) / Math.sqrt(2 * Math.PI);
const below = (t) => (1 + erf(t / Math.SQRT2)) / 2;

/** The noise `at` a clarity, and the part of Hebb's crosstalk that is `unlearnt`. */
function trainedNoise(k, nPatterns, nNeurons) {
  const [load, budget] = [nPatterns / k, (MOST_SWEEPS * k) / nNeurons];
  const { goal, reach, meanStability } = softMargin(load, budget);
  const [faint, clear] = [1 / meanStability ** 2, 1 / reach ** 2];

  const odds = Math.sqrt(MIDDLE / (1 - MIDDLE));
  const stability = (t) => t + Math.min(Math.max(goal - t, 0), reach);
  const grid = range(49).map((i) => i / 4 - 6);
  const errors = sum(grid.map((t) => (density(t) / 4) * below(-odds * stability(t))));
  const middle = MIDDLE / root((x) => errors - below(-x), 10) ** 2;
  const rise = middle - (1 - MIDDLE) * faint - MIDDLE * clear;
  const bow = errors < RARE ? 0 : rise / (MIDDLE * (1 - MIDDLE));
  return {
    at: (clarity) => (1 - clarity) * (faint + clarity * bow) + clarity * clear,
    unlearnt: (clear / load) * (reach / (budget * goal)) ** 2,
  };
}

/** Learning adds clip(goal − t, 0, reach) to a stability t. Two conditions fix the two numbers. */
function softMargin(load, budget) {
  const moments = (goal, reach) => {
    const edge = goal - reach;
    const [spent, met] = [below(edge), below(goal) - below(edge)];
    const ifMet = goal * met + density(goal) - density(edge);
    const square = reach ** 2 * spent + met + goal * ifMet - reach * density(edge);
    return { met, square, meanStability: ifMet + reach * spent };
  };
  const reachFor = (goal) =>
    root((reach) => load * moments(goal, reach).met + reach / (budget * goal) - 1, budget * goal);
  const most = (2 + 2 / budget) / Math.sqrt(load) + 6;
  const goal = root((x) => load * moments(x, reachFor(x)).square - 1, most);
  const reach = reachFor(goal);
  return { goal, reach, ...moments(goal, reach) };
}

/** Where a rising function crosses 0, between 0 and `high`. */
function root(rising, high) {
  let low = 0;
  while (high - low > 1e-7 * high) {
    const middle = (low + high) / 2;
    if (rising(middle) < 0) low = middle;
    else high = middle;
  }
  return high;
}

/** JavaScript has no erf. The terms of this series all have one sign, so nothing cancels. */
function erf(x) {
  if (Math.abs(x) > 6) return Math.sign(x);
  let total = 0;
  for (let term = x, odd = 3; total + term !== total; odd += 2) {
    total += term;
    term *= (2 * x * x) / odd;
  }
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * total;
}
