// The map of chapter 13, as in `tl.predicted_recall`, for neurons that all have an input.
// The page is given NOISE_TABLE, which is the package's table of single neurons.
/* global NOISE_TABLE, mean */
/* exported predict */
"use strict";

const NEGLIGIBLE = 1e-12; // stands in for a variance or a probability of 0 that is divided by

/** The expected overlap with the new pattern at each step, from a start in the old one. */
function predict(inputs, shown, nPatterns, steps) {
  const sets = inputs.map((sources) => new Set(sources));
  const neurons = sets.map((_, j) => describe(sets, j, nPatterns));
  let states = shown.map((isShown) => ({ agree: 1, differ: isShown ? 1 : -1, ours: 1 }));
  const overlaps = [];
  for (let step = 0; step <= steps; step++) {
    overlaps.push(mean(states.map(({ agree, differ, ours }) => (ours * (agree + differ)) / 2)));
    states = neurons.map((neuron, j) => respond(neuron, states[j], listen(inputs[j], states)));
  }
  return overlaps;
}

/** What the theory needs to know of neuron j's wiring. */
function describe(inputs, j, nPatterns) {
  const k = inputs[j].size;
  const returned = [...inputs[j]].map((i) => (inputs[i].has(j) ? 1 / inputs[i].size : 0));
  return {
    chance: Math.max(nPatterns - 2, 0) / (nPatterns * k),
    echo: nPatterns * mean(returned),
    noise: noiseByClarity(k, nPatterns),
  };
}

/** The three means over a neuron's inputs that it responds to. */
function listen(sources, states) {
  let [agree, ourAgree, ourDiffer] = [0, 0, 0];
  for (const i of sources) {
    agree += states[i].agree;
    ourAgree += states[i].ours * states[i].agree;
    ourDiffer += states[i].ours * states[i].differ;
  }
  const k = sources.length;
  return { agree: agree / k, ourAgree: ourAgree / k, ourDiffer: ourDiffer / k };
}

/**
 * One step of one neuron. `agree` is its overlap with the new pattern if the old one asks the same
 * of it, and `differ` if not. `ours` is the probability that no rival pattern has taken over.
 */
function respond({ chance, echo, noise }, before, heard) {
  const strength = Math.sqrt(chance + (1 - chance) * heard.agree ** 2);
  const ours = heard.ourAgree / Math.max(strength, NEGLIGIBLE);
  const lead = heard.ourDiffer / Math.max(ours, NEGLIGIBLE);

  const clarity = Math.min((strength ** 2 + lead ** 2) / 2, 1);
  const width = Math.sqrt(2 * Math.max(noise(clarity), NEGLIGIBLE));
  const slope = (signal) => (2 * Math.exp(-((signal / width) ** 2))) / (Math.sqrt(Math.PI) * width);
  const inertia = (echo * (slope(strength) + slope(lead))) / 2;

  // A neuron changes its mind only if the signal overcomes its echo.
  const follow = (m, signal) =>
    Math.min(Math.max(m, erf((signal - inertia) / width)), erf((signal + inertia) / width));
  return { agree: follow(before.agree, strength), differ: follow(before.differ, lead), ours };
}

/** As `tl.neuron_noise`. A row has a number of patterns and of inputs, and a ratio at each clarity. */
function noiseByClarity(k, nPatterns) {
  const { clarities, rows } = NOISE_TABLE;
  const gap = ([patterns]) => Math.abs(Math.log(patterns / nPatterns));
  const [nearest] = rows.reduce((best, row) => (gap(row) < gap(best) ? row : best));
  const table = rows.filter(([patterns]) => patterns === nearest);
  const loads = table.map(([, nInputs]) => nInputs / nearest);
  const column = (c) => table.map((row) => row[2 + c]);
  const ratios = clarities.map((_, c) => interpolate(k / nPatterns, loads, column(c)));
  return (clarity) => (interpolate(clarity, clarities, ratios) * nPatterns) / k;
}

function interpolate(x, xs, ys) {
  const next = xs.findIndex((known) => known > x);
  if (next === 0) return ys[0];
  if (next === -1) return ys.at(-1);
  const share = (x - xs[next - 1]) / (xs[next] - xs[next - 1]);
  return ys[next - 1] + share * (ys[next] - ys[next - 1]);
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
