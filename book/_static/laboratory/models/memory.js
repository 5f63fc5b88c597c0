// The learning rule of chapter 3 and the dynamics of chapter 4. States are lists of +1 and −1.
/* global mean */
/* exported MOST_SWEEPS, train, update, present, overlap */
"use strict";

const MOST_SWEEPS = 400;

/** As `tl.iterative_hebb`. `weights[j][e]` belongs to the edge from `inputs[j][e]`, in units of 1/N. */
function train(inputs, patterns) {
  return inputs.map((sources, j) => {
    // An input's vote in a pattern is +1 if it has the same state there as neuron j.
    const votes = patterns.map((pattern) => Int8Array.from(sources, (i) => pattern[i] * pattern[j]));
    return learn(votes, inputs.length);
  });
}

/** One neuron takes a lesson in each pattern that it is unsure of, until it needs none. */
function learn(votes, margin) {
  const weights = new Int32Array(votes[0].length);
  let unsure = true;
  for (let sweep = 0; unsure && sweep < MOST_SWEEPS; sweep++) {
    unsure = false;
    for (const vote of votes) {
      let stability = 0;
      for (let e = 0; e < weights.length; e++) stability += weights[e] * vote[e];
      if (stability >= margin) continue;
      for (let e = 0; e < weights.length; e++) weights[e] += vote[e];
      unsure = true;
    }
  }
  return weights;
}

/** Every neuron takes the sign of its field, and tosses a coin if that is 0. */
function update(inputs, weights, state, random) {
  return inputs.map((sources, j) => {
    let field = 0;
    for (let e = 0; e < sources.length; e++) field += weights[j][e] * state[sources[e]];
    return Math.sign(field) || (random() < 0.5 ? 1 : -1);
  });
}

/** Start in the old pattern, set the shown neurons to the new one once, and list every state. */
function present(inputs, weights, { old, fresh, shown }, steps, random) {
  const states = [old.map((state, i) => (shown[i] ? fresh[i] : state))];
  while (states.length <= steps) states.push(update(inputs, weights, states.at(-1), random));
  return states;
}

function overlap(state, pattern) {
  return mean(state.map((value, i) => value * pattern[i]));
}
