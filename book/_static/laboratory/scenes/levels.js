// Scene 3: a dozen neurons settle into levels, and backward edges blur them.
/* global decimals, drawEdges, drawNeurons, edgesOf, incoherence, onPress, prefersStillness, range,
   say, trace, trophicLevels, write */
/* exported levelsScene */
"use strict";

// Four layers of three. A neuron keeps its place from side to side, and only its height changes.
const LAYERED = [
  ...[[], [], []],
  ...[[0, 1], [0, 1, 2], [1, 2]],
  ...[[3, 4], [3, 4, 5], [4, 5]],
  ...[[6, 7], [6, 7, 8], [7, 8]],
];
const ACROSS = [136, 208, 272, 76, 174, 326, 137, 223, 314, 82, 254, 326];
const JUMBLED = [2.8, 0.1, 1, 0.2, 2.4, 0.4, 0.9, 0.9, 1.2, 2.9, 2.7, 3];
const BACKWARD = [[7, 0], [10, 3], [6, 2]]; // The reader adds these edges in turn.

function withBackwardEdges(count) {
  const inputs = LAYERED.map((sources) => [...sources]);
  for (const [i, j] of BACKWARD.slice(0, count)) inputs[j].push(i);
  return inputs;
}

function levelsScene(scene) {
  const svg = scene.querySelector("svg");
  const [action, again] = scene.querySelectorAll("button");
  const heightOf = (level) => 236 - 72 * level;
  let heights, added, frame; // `added` is null until the neurons have settled

  function draw(inputs) {
    const lines = added === null ? [] : range(4).map((level) => `M58 ${heightOf(level)}H336`);
    trace(svg, "rule", lines);
    ["bottom", "level 1", "level 2", "level 3"].forEach((name, level) =>
      write(svg, `level-${level}`, [28, heightOf(level) + 4], added === null ? "" : name),
    );
    const places = heights.map((level, i) => [ACROSS[i], heightOf(level)]);
    drawEdges(svg, inputs, places, { gap: 10, head: 8 });
    drawNeurons(svg, places, 8, { silent: () => true });
  }

  function glide(inputs, levels, done) {
    const [from, began] = [heights, performance.now()];
    cancelAnimationFrame(frame);
    (function move() {
      const share = prefersStillness() ? 1 : Math.min((performance.now() - began) / 800, 1);
      heights = levels.map((level, i) => from[i] + share * (level - from[i]));
      draw(inputs);
      if (share < 1) frame = requestAnimationFrame(move);
      else done();
    })();
  }

  function wordsFor(inputs, levels) {
    if (added === 0) {
      return (
        "Four neat layers! A neuron's height is its trophic level, as in a food chain. Arrows start at " +
        "the bottom and end at the top. Now add a backward edge, one that points down."
      );
    }
    const tipped = edgesOf(inputs).filter(([i, j]) => levels[j] < levels[i]).length > added;
    return (
      `A backward edge pulls its ends together, and the layers blur. With ${added} added, the ` +
      `incoherence is ${decimals(incoherence(inputs, levels))}, where 0 means neat layers and 1 ` +
      `means no bottom or top at all.${tipped ? " An old edge has tipped over too." : ""}`
    );
  }

  function reset() {
    cancelAnimationFrame(frame);
    [heights, added] = [JUMBLED, null];
    action.textContent = "Let them settle";
    action.hidden = false;
    again.hidden = true;
    draw(LAYERED);
    say(scene, "");
  }

  onPress(scene, "act", () => {
    added = added === null ? 0 : added + 1;
    const inputs = withBackwardEdges(added);
    const levels = trophicLevels(inputs);
    action.textContent = "Add a backward edge";
    again.hidden = false;
    if (added === BACKWARD.length) again.focus();
    action.hidden = added === BACKWARD.length;
    glide(inputs, levels, () => say(scene, wordsFor(inputs, levels)));
  });
  onPress(scene, "again", () => {
    reset();
    action.focus();
  });
  reset();
}
