// The generator of chapter 2 and the trophic levels of chapter 1.
// A network is a list with an entry for each neuron: the neurons that send it an edge.
/* exported generate, trophicLevels, incoherence, byLevel, edgesOf, range, seeded, sum, mean */
"use strict";

const range = (n) => Array.from({ length: n }, (_, i) => i);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const mean = (values) => sum(values) / values.length;
const edgesOf = (inputs) => inputs.flatMap((sources, j) => sources.map((i) => [i, j]));

/** Like Math.random, but repeatable: a counter, scrambled by two multiplications. */
function seeded(seed) {
  let count = seed;
  return () => {
    let z = (count = (count + 0x9e3779b9) | 0);
    z = Math.imul(z ^ (z >>> 16), 0x85ebca6b);
    z = Math.imul(z ^ (z >>> 13), 0xc2b2ae35);
    return (((z ^ (z >>> 16)) >>> 0) + 0.5) / 2 ** 32;
  };
}

/** As `tl.trophic_network`. `random` gives numbers between 0 and 1, as Math.random does. */
function generate(n, meanDegree, temperature, random) {
  const parents = range(n).map((j) => (j + 1 + Math.floor(random() * (n - 1))) % n);
  const levels = seedLevels(parents);

  // Add Gumbel noise to the logarithm of each weight, and keep the largest. That is the same as
  // drawing the pairs one by one, in proportion to their weights.
  const scores = new Float64Array(n * n).fill(-Infinity);
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < n; i++) {
      if (i === j || i === parents[j]) continue;
      const miss = levels[j] - levels[i] - 1;
      scores[j * n + i] = -(miss * miss) / (2 * temperature) - Math.log(-Math.log(random()));
    }
  }
  const wanted = Math.round(n * meanDegree) - n;
  const bar = scores.toSorted().at(-wanted - 1);
  return range(n).map((j) => range(n).filter((i) => i === parents[j] || scores[j * n + i] > bar));
}

/** Each piece of the seed graph is a level cycle with trees on it, and has a mean level of 0. */
function seedLevels(parents) {
  const depths = [];
  const pieces = [];
  for (const start of parents.keys()) {
    const path = [];
    let node = start;
    for (; !path.includes(node); node = parents[node]) path.push(node);
    depths.push(path.indexOf(node));
    pieces.push(Math.min(...path.slice(path.indexOf(node))));
  }
  return depths.map((depth, i) => depth - mean(depths.filter((_, j) => pieces[j] === pieces[i])));
}

/** As `tl.trophic_levels`: solve Λh = in-degree − out-degree, by conjugate gradients. */
function trophicLevels(inputs) {
  const dot = (x, y) => sum(x.map((value, i) => value * y[i]));
  let levels = inputs.map(() => 0);
  let residual = pulls(inputs, levels, 1).map((pull) => -pull);
  let direction = residual;
  for (let step = 0; dot(residual, residual) > 1e-18; step++) {
    if (step > 20 * inputs.length) throw new Error("The trophic levels did not converge.");
    const size = dot(residual, residual);
    const image = pulls(inputs, direction, 0);
    const distance = size / dot(direction, image);
    levels = levels.map((level, i) => level + distance * direction[i]);
    residual = residual.map((value, i) => value - distance * image[i]);
    const keep = dot(residual, residual) / size;
    direction = direction.map((value, i) => residual[i] + keep * value);
  }
  return fromZero(inputs, levels);
}

/** The strain at each neuron, if every edge is a spring that is at rest at this rise. */
function pulls(inputs, levels, rise) {
  const total = inputs.map(() => 0);
  inputs.forEach((sources, j) => {
    for (const i of sources) {
      const stretch = levels[j] - levels[i] - rise;
      total[j] += stretch;
      total[i] -= stretch;
    }
  });
  return total;
}

/** Shift each connected piece so that its lowest level is 0. */
function fromZero(inputs, levels) {
  const floors = [...levels];
  for (let changed = true; changed; ) {
    changed = false;
    inputs.forEach((sources, j) => {
      for (const i of sources) {
        changed ||= floors[i] !== floors[j];
        floors[i] = floors[j] = Math.min(floors[i], floors[j]);
      }
    });
  }
  return levels.map((level, i) => level - floors[i]);
}

/** F, the mean squared amount by which an edge misses a rise of 1. */
function incoherence(inputs, levels) {
  return mean(edgesOf(inputs).map(([i, j]) => (levels[j] - levels[i] - 1) ** 2));
}

/** The same network, with its neurons numbered from the lowest level to the highest. */
function byLevel(inputs) {
  const levels = trophicLevels(inputs);
  const order = range(inputs.length).sort((i, j) => levels[i] - levels[j]);
  const rank = [];
  order.forEach((neuron, place) => (rank[neuron] = place));
  return {
    inputs: order.map((j) => inputs[j].map((i) => rank[i])),
    levels: order.map((j) => levels[j]),
  };
}
