// The main experiment of chapter 4, and a diagnosis of a run that fails.
/* global NEURONS, byLevel, generate, mean, overlap, present, randomPattern, range, resample,
   seeded, sum, train */
/* exported FAIR, STEPS, diagnose, endOf, inputsAtTheBottom, newSeed, runOnce, select, teach, wire */
"use strict";

const STEPS = 30;
const SWITCHED = 0.8; // the overlap that the book calls very good
const GONE = 0.5; // and the one below which it is not even good
const FAIR = { degree: 80, temperature: 1, patterns: 10 }; // The bottom usually wins here.

const newSeed = () => Math.floor(Math.random() * 1e6);

// A seed decides everything, so that a link can repeat a run. Each use has a stream of its own.

function wire({ degree, temperature, seed }) {
  return byLevel(generate(NEURONS, degree, temperature, seeded(seed)));
}

/** A memory: the network once it has learnt the two pictures, and random patterns beside them. */
function teach(network, pictures, { patterns, seed }) {
  const random = seeded(seed + 1e6);
  const others = range(patterns - 2).map(() => randomPattern(random));
  const stored = [...pictures, ...others].map((pattern) => resample(pattern, network.inputs.length));
  const [old, fresh] = stored;
  return { ...network, old, fresh, patterns, seed, weights: train(network.inputs, stored) };
}

/** Whether each of n neurons is among the `count` "lowest", "highest" or "random" ones. */
function select(who, count, n, seed) {
  const rank = range(n);
  if (who === "highest") rank.reverse();
  if (who === "random") {
    const random = seeded(seed + 2e6);
    for (let i = n - 1; i > 0; i--) {
      const j = Math.floor(random() * (i + 1));
      [rank[i], rank[j]] = [rank[j], rank[i]];
    }
  }
  return rank.map((place) => place < count);
}

function runOnce({ inputs, weights, old, fresh, seed }, shown, steps = STEPS) {
  return present(inputs, weights, { old, fresh, shown }, steps, seeded(seed + 3e6));
}

/** How a run ended: "switched", "stuck", "lost" or "between". */
function endOf(memory, states) {
  const [fresh, old] = [memory.fresh, memory.old].map((picture) => overlap(states.at(-1), picture));
  if (fresh > SWITCHED) return "switched";
  if (old > SWITCHED) return "stuck";
  // A state that is half one picture and half the other has lost neither.
  return Math.abs(fresh) + Math.abs(old) < GONE ? "lost" : "between";
}

/** The size of the largest group of members in which each gets most of its inputs from the group. */
function ownMajority(inputs, members) {
  const inside = (sources) => sum(sources.map((i) => members[i]));
  const stay = inputs.map((sources, j) => members[j] && 2 * inside(sources) > sources.length);
  return sum(stay) === sum(members) ? sum(stay) : ownMajority(inputs, stay);
}

/**
 * Why a run did not switch, from control runs and the wiring. `enough` is a number of the lowest
 * neurons that does switch this memory, the least among the twentieths of the network.
 */
function diagnose(memory, shown) {
  const { inputs, old, fresh } = memory;
  const n = inputs.length;
  const switches = (states) => endOf(memory, states) === "switched";
  const shownToAll = runOnce(memory, inputs.map(() => true), 4 * STEPS);
  if (shownToAll.some((state) => overlap(state, fresh) <= SWITCHED)) return { cause: "thin" };
  const longRun = runOnce(memory, shown, 4 * STEPS);
  if (switches(longRun)) return { cause: "slow" };

  const counts = range(20).map((i) => Math.round(((i + 1) * n) / 20));
  const enough = counts.find((count) => switches(runOnce(memory, select("lowest", count, n))));
  const atStake = range(n).filter((i) => shown[i] && old[i] !== fresh[i]);
  const haveHeld = mean(atStake.map((i) => longRun[STEPS][i] === fresh[i])) > 0.5;
  if (!haveHeld && !ownMajority(inputs, shown)) return { cause: "outvoted", enough };
  const holdouts = ownMajority(inputs, shown.map((isShown) => !isShown));
  return { cause: holdouts ? "stalled" : "close", holdouts, enough };
}

/** The mean number of inputs among the 25 lowest neurons, as in chapter 13's "hold". */
function inputsAtTheBottom({ inputs }) {
  return mean(inputs.slice(0, 25).map((sources) => sources.length));
}
