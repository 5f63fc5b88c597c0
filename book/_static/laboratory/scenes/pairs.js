// Scene 7: each two-way pair multiplies the attractors.
/* global drawEdges, drawNeurons, onPress, range, say, trace, write */
/* exported pairsScene */
"use strict";

const MOST_PAIRS = 4;

/**
 * As `tl.count_attractors` with weights of 1 and zero_field="rest": a neuron fires if an input does.
 * A state is a number with a bit for each neuron, and an attractor is the list of its states.
 */
function attractors(inputs) {
  const fires = (state, sources) => sources.some((i) => (state >> i) & 1);
  const next = (state) => inputs.reduce((bits, sources, j) => bits | (fires(state, sources) << j), 0);
  const found = new Map();
  for (let state of range(2 ** inputs.length)) {
    const path = [];
    for (; !path.includes(state); state = next(state)) path.push(state);
    const cycle = path.slice(path.indexOf(state));
    found.set(Math.min(...cycle), cycle);
  }
  return [...found.values()].sort((a, b) => a.length - b.length);
}

function wirePairs(nPairs, isOneWay) {
  return range(2 * nPairs).map((j) => (isOneWay && j % 2 === 0 ? [] : [j ^ 1]));
}

/** A card for each attractor, with a row of dots for each of its states. The cards fill 340 × 190. */
function drawCards(svg, cycles, nNeurons) {
  const [width, height] = [nNeurons * 1.15 + 1.05, 3.1]; // of a card and its margin, in dots
  const dotFor = (columns) =>
    Math.min(340 / (columns * width), 190 / (Math.ceil(cycles.length / columns) * height), 30);
  const columns = range(cycles.length).map((i) => i + 1).reduce((a, b) => (dotFor(b) >= dotFor(a) ? b : a));
  const dot = dotFor(columns);
  const margin = (340 - columns * width * dot) / 2;
  const corners = cycles.map((_, c) => [
    margin + (c % columns) * width * dot,
    Math.floor(c / columns) * height * dot,
  ]);

  const [w, h] = [width - 0.5, height - 0.5].map((size) => size * dot);
  trace(svg, "card", corners.map(([x, y]) => `M${x + dot / 4} ${y + dot / 4}h${w}v${h}h${-w}z`));
  const dots = cycles.flatMap((cycle, c) =>
    cycle.flatMap((state, row) =>
      range(nNeurons).map((i) => {
        const across = 1.17 + i + 0.3 * Math.floor(i / 2);
        const down = height / 2 + 1.1 * (row - (cycle.length - 1) / 2);
        return { place: [corners[c][0] + across * dot, corners[c][1] + down * dot], fires: (state >> i) & 1 };
      }),
    ),
  );
  drawNeurons(svg, dots.map(({ place }) => place), 0.4 * dot, {
    silent: (i) => !dots[i].fires,
    firing: (i) => dots[i].fires,
  });
  svg.style.strokeWidth = Math.min(dot / 9, 1.5);
}

function pairsScene(scene) {
  const [wiring, cards] = scene.querySelectorAll("svg");
  const [add, turn] = scene.querySelectorAll("button");
  let [nPairs, isOneWay] = [1, false];

  function words(count) {
    if (isOneWay) {
      return (
        `With one-way edges there is just ${count} attractor, in which all are silent. It takes a ` +
        "loop to hold on to anything."
      );
    }
    if (nPairs === 1) return `One pair has ${count} attractors: both silent, both firing, or taking turns.`;
    if (nPairs === 2) {
      return (
        `2 pairs have ${count} attractors. Each pair has its own three choices, which makes 3 × 3. The ` +
        "extra one is because two pairs that take turns can be in step or out of step."
      );
    }
    const counts = range(nPairs).map((i) => attractors(wirePairs(i + 1, false)).length);
    return (
      `${nPairs} pairs have ${count} attractors. The count has gone ${counts.join(", ")}. Each new pair ` +
      "triples it, and the ways of taking turns out of step add still more."
    );
  }

  function draw() {
    const inputs = wirePairs(nPairs, isOneWay);
    const cycles = attractors(inputs);
    const middleOf = (pair) => 170 + 86 * (pair - (nPairs - 1) / 2);
    const places = inputs.map((_, i) => [middleOf(Math.floor(i / 2)) + (i % 2 ? 26 : -26), 24]);
    drawEdges(wiring, inputs, places, { gap: 13, head: 7, bendOf: () => 0.4 });
    drawNeurons(wiring, places, 11, { silent: () => true });
    write(wiring, "count", [170, 68], `${cycles.length} attractor${cycles.length > 1 ? "s" : ""}`);
    drawCards(cards, cycles, inputs.length);
    add.textContent = nPairs < MOST_PAIRS ? "Add a pair" : "Start again";
    turn.textContent = `Make them ${isOneWay ? "two" : "one"}-way`;
    turn.hidden = nPairs === 1;
    say(scene, words(cycles.length));
  }

  onPress(scene, "add", () => {
    nPairs = (nPairs % MOST_PAIRS) + 1;
    isOneWay &&= nPairs > 1;
    draw();
  });
  onPress(scene, "turn", () => {
    isOneWay = !isOneWay;
    draw();
  });
  draw();
}
