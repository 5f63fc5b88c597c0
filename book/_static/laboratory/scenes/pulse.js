// Scene 6: a pulse crosses a tidy network and dies in a tangled one.
/* global addPlayer, drawEdges, drawNeurons, onPress, range, say, sum */
/* exported pulseScene */
"use strict";

// Five rows of three, numbered from the bottom left. Every neuron above the first row has two inputs.
const PULSE_NETWORKS = {
  tidy: [
    ...[[], [], []],
    ...[[0, 1], [0, 2], [1, 2]],
    ...[[3, 4], [3, 5], [4, 5]],
    ...[[6, 7], [6, 8], [7, 8]],
    ...[[9, 10], [9, 11], [10, 11]],
  ],
  tangled: [
    ...[[], [], []],
    ...[[0, 1], [0, 8], [1, 2]],
    ...[[0, 3], [4, 11], [5, 14]],
    ...[[7, 13], [8, 12], [8, 13]],
    ...[[9, 13], [10, 14], [10, 11]],
  ],
};

/** As `tl.complex_contagion` with alpha = 2: who is active at each step, until nobody is. */
function spread(inputs, random, mostSteps = 30) {
  const steps = [inputs.map((sources) => sources.length === 0)];
  while (steps.at(-1).includes(true) && steps.length <= mostSteps) {
    const active = steps.at(-1);
    const share = (sources) => sum(sources.map((i) => active[i])) / (sources.length || 1);
    steps.push(inputs.map((sources, j) => !active[j] && random() < share(sources) ** 2));
  }
  return steps;
}

function pulseScene(scene) {
  const places = range(15).map((i) => [27 + 58 * (i % 3), 226 - 52 * Math.floor(i / 3)]);
  const reachedBy = (steps) => places.map((_, i) => steps.some((active) => active[i]));
  const reachesTop = (steps) => reachedBy(steps).slice(-3).includes(true);
  const sides = Object.entries(PULSE_NETWORKS).map(([name, inputs]) => ({
    inputs,
    svg: scene.querySelector(`.${name}`),
    runs: [],
  }));

  function draw({ svg, inputs }, steps, step) {
    const [active, reached] = [steps[step] ?? [], reachedBy(steps.slice(0, step + 1))];
    const bendOf = (i, j) => (i % 3 === j % 3 && Math.abs(i - j) > 3 ? -0.3 : 0);
    drawEdges(svg, inputs, places, { gap: 13, head: 7, bendOf, isLit: (i) => active[i] });
    drawNeurons(svg, places, 11, {
      silent: (i) => !reached[i],
      reached: (i) => reached[i] && !active[i],
      firing: (i) => active[i],
    });
  }

  function ending() {
    const [tidy, tangled] = sides.map(({ runs }) => `${sum(runs.map(reachesTop))} of ${runs.length}`);
    const isLucky = reachesTop(sides[1].runs.at(-1));
    return (
      "It crossed the tidy one, where signals arrive together. In the tangle they come one at a time, " +
      `${isLucky ? "and this pulse was lucky to get through" : "and it died on the way"}. ` +
      `Crossings so far: tidy ${tidy}, tangled ${tangled}.`
    );
  }

  const player = addPlayer(scene, (step, isOver) => {
    for (const side of sides) draw(side, side.runs.at(-1), step);
    say(scene, isOver ? ending() : "");
  });
  onPress(scene, "send", () => {
    for (const { inputs, runs } of sides) runs.push(spread(inputs, Math.random));
    player.load(Math.max(...sides.map(({ runs }) => runs.at(-1).length - 1)), { play: true });
  });
  for (const side of sides) draw(side, [], 0);
}
