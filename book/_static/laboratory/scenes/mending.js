// Scene 2: a small network mends a picture that the reader has spoilt.
/* global addBrush, addPlayer, arrow, circle, drawNeurons, newSeed, onPress, overlap, range, say,
   seeded, select, trace, train, update */
/* exported mendingScene */
"use strict";

const HEART = [
  "...............",
  "..####...####..",
  ".######.######.",
  ".#############.",
  ".#############.",
  ".#############.",
  "..###########..",
  "...#########...",
  "....#######....",
  ".....#####.....",
  "......###......",
  ".......#.......",
];
const EXAMPLE = 111; // the neuron whose inputs are drawn

/** Each neuron has five inputs, picked at random from the others, and they have learnt the heart. */
function heartMemory() {
  const picture = [...HEART.toReversed().join("")].map((dot) => (dot === "#" ? 1 : -1));
  const random = seeded(1);
  const inputs = picture.map((_, j) => {
    const sources = new Set();
    while (sources.size < 5) {
      sources.add((j + 1 + Math.floor(random() * (picture.length - 1))) % picture.length);
    }
    return [...sources];
  });
  return { picture, inputs, weights: train(inputs, [picture]) };
}

/** Run until the state is the picture or its negative, which never change, or for 20 steps. */
function mend({ picture, inputs, weights }, start) {
  const states = [start];
  do states.push(update(inputs, weights, states.at(-1), Math.random));
  while (states.length <= 20 && Math.abs(overlap(states.at(-1), picture)) < 1);
  return states;
}

function mendingScene(scene) {
  const svg = scene.querySelector("svg");
  const memory = heartMemory();
  const { picture } = memory;
  const columns = HEART[0].length;
  const places = picture.map((_, i) => [(i % columns) + 0.5, HEART.length - 0.5 - Math.floor(i / columns)]);
  const countWrong = (state) => state.filter((value, i) => value !== picture[i]).length;
  let [onView, states] = [picture, []];

  function draw(state) {
    onView = state;
    drawNeurons(svg, places, 0.38, {
      silent: (i) => state[i] < 0,
      firing: (i) => state[i] > 0,
      wrong: (i) => state[i] !== picture[i],
    });
    const arrowFrom = (i) => arrow(places[i], places[EXAMPLE], { gap: 0.4, head: 0.4 });
    const arrows = memory.inputs[EXAMPLE].map(arrowFrom);
    trace(svg, "casing", arrows); // to set them off from the dots
    trace(svg, "example", [...arrows, circle(places[EXAMPLE], 0.4)]);
  }

  function ending() {
    const [before, after] = [states[0], states.at(-1)].map(countWrong);
    if (after === 0) {
      return (
        `Mended! The wrong neurons fell from ${before} to 0. Most of a neuron's inputs were still ` +
        "right, so they outvoted your scribble. That is how a network remembers."
      );
    }
    return (
      `You spoilt ${before} of the ${picture.length} neurons, so many that the wrong ones were not ` +
      `outvoted. ${after === picture.length ? "They won, and made the heart's negative." : ""}`
    );
  }

  const player = addPlayer(scene, (step, isOver) => {
    draw(states[step]);
    const count = `Wrong neurons, ringed in orange: ${countWrong(states[step])}.`;
    if (isOver) say(scene, ending());
    else say(scene, step ? count : `${count} Now press Play, and each neuron will follow its inputs.`);
  });

  function spoil(neurons, isWrong) {
    player.clear();
    draw(onView.map((state, i) => (neurons.includes(i) ? picture[i] * (isWrong ? -1 : 1) : state)));
  }

  function prepare() {
    if (countWrong(onView) === 0) return say(scene, "The heart is whole. Scribble on it.");
    states = mend(memory, onView);
    player.load(states.length - 1);
  }

  const isSet = (i) => onView[i] !== picture[i];
  addBrush(svg, { places: () => places, columns: () => columns, isSet, set: spoil, done: prepare }, 0.9);
  onPress(scene, "scribble", () => {
    const isHit = select("random", 50, picture.length, newSeed());
    onView = picture;
    spoil(range(picture.length).filter((i) => isHit[i]), true);
    prepare();
  });
  draw(picture);
}
