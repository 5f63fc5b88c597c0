// The map of chapter 13, as in `tl.predicted_recall`. A neuron with no inputs tosses a coin.
/* global erf, mean, range, sum, trainedNoise */
/* exported predict */
"use strict";

const NEGLIGIBLE = 1e-12; // stands in for a variance of 0 that is divided by
const LUCKS = [-1.150349, -0.318639, 0.318639, 1.150349]; // the middles of a normal law's quarters
const TOSSING = { agree: 0, differ: 0, unrivalled: 0, gain: 1 };

/** The expected overlap with the new pattern at each step, from a start in the old one. */
function predict(inputs, shown, nPatterns, steps) {
  const neurons = describe(inputs, nPatterns);
  const curves = LUCKS.map((luck) => {
    let states = shown.map((isShown, j) =>
      isShown || neurons[j] ? { agree: 1, differ: isShown ? 1 : -1, unrivalled: 1, gain: 1 } : TOSSING,
    );
    return range(steps + 1).map(() => {
      const overlap = mean(states.map((s) => (s.unrivalled * (s.agree + s.differ)) / 2));
      states = neurons.map((neuron, j) =>
        neuron ? respond(neuron, luck, states[j], listen(inputs[j], states)) : TOSSING,
      );
      return overlap;
    });
  });
  return range(steps + 1).map((step) => mean(curves.map((curve) => curve[step])));
}

/** What the theory needs to know of each neuron's wiring, or null if it has no inputs. */
function describe(inputs, nPatterns) {
  const degrees = [...new Set(inputs.map((sources) => sources.length))].filter(Boolean);
  const noises = new Map(degrees.map((k) => [k, trainedNoise(k, nPatterns, inputs.length)]));
  return inputs.map((sources, j) => {
    const k = sources.length;
    if (k === 0) return null;
    // Trace the input back two steps. `twice` is the share of it that comes from each neuron.
    const twice = new Float64Array(inputs.length);
    for (const i of sources) {
      const share = 1 / (k * inputs[i].length);
      for (const origin of inputs[i]) twice[origin] += share;
    }
    const meetings = sum(twice.map((share) => share * share));
    const byOneInput = mean(sources.map((i) => inputs[i].length && 1 / inputs[i].length)) / k;
    const shared = k > 1 ? Math.max(meetings - byOneInput, 0) / (1 - 1 / k) : 0;
    return { nPatterns, shared, roundTrips: twice[j], noise: noises.get(k) };
  });
}

/** The three means over a neuron's inputs that it responds to. */
function listen(sources, states) {
  let [agree, differ, kept] = [0, 0, 0];
  for (const i of sources) {
    const state = states[i];
    agree += state.agree;
    differ += state.differ;
    kept += state.unrivalled * state.agree;
  }
  const k = sources.length;
  return { agree: agree / k, differ: differ / k, kept: kept / k };
}

/**
 * One step of one neuron. `agree` is its overlap with the new pattern if the old one asks the same
 * of it, and `differ` if not. `unrivalled` is the probability that no rival pattern has taken over,
 * and `gain` is how much the neurons upstream have amplified one.
 */
function respond({ nPatterns, shared, roundTrips, noise }, luck, before, heard) {
  const nRivals = Math.max(nPatterns - 2, 0);
  const clarity = Math.min((heard.agree ** 2 + heard.differ ** 2) / 2, 1);
  const chance = shared * (1 - clarity);
  const fresh = chance * (1 - 1 / before.gain) ** 2;
  const frozen = Math.min(shared, roundTrips) * clarity * noise.unlearnt * (before.gain ** 2 - 1);
  const width = Math.sqrt(2 * (noise.at(clarity) + nRivals * (fresh + frozen) + NEGLIGIBLE));
  const push = luck * Math.sqrt(chance);
  const [agree, differ] = [heard.agree + push, heard.differ + push];

  // A neuron changes its mind only if the signal overcomes its echo.
  const bell = (signal) => Math.exp(-((signal / width) ** 2));
  const slope = (bell(agree) + bell(differ)) / (Math.sqrt(Math.PI) * width);
  const echo = (nPatterns - 1) * roundTrips * slope;
  const follow = (m, signal) =>
    Math.min(Math.max(m, erf((signal - echo) / width)), erf((signal + echo) / width));

  const strength = Math.sqrt(heard.agree ** 2 + (chance * nRivals) / nPatterns + NEGLIGIBLE);
  return {
    agree: follow(before.agree, agree),
    differ: follow(before.differ, differ),
    unrivalled: Math.min(Math.max(heard.kept / strength, 0), 1),
    gain: 1 + Math.min(slope * before.gain, 1e4),
  };
}
