// Scene 1: one neuron follows the majority of its five inputs.
/* global drawEdges, drawNeurons, neuronButton, range, say, update, write */
/* exported majorityScene */
"use strict";

function majorityScene(scene) {
  const svg = scene.querySelector("svg");
  const sources = range(5);
  const inputs = [...sources.map(() => []), sources];
  const places = [...sources.map((i) => [38 + 66 * i, 170]), [170, 36]];
  const states = [-1, 1, -1, -1, -1];
  const wordFor = (state) => (state > 0 ? "firing" : "silent");
  let hasFired = false;

  function draw() {
    const [output] = update([sources], [sources.map(() => 1)], states, Math.random);
    const all = [...states, output];
    drawEdges(svg, inputs, places, { gap: 31, head: 11, isLit: (i) => all[i] > 0 });
    drawNeurons(svg, places, 25, { silent: (i) => all[i] < 0, firing: (i) => all[i] > 0 });
    sources.forEach((i) => write(svg, `state-${i}`, [places[i][0], 214], wordFor(states[i])));
    write(svg, "output", [226, 41], wordFor(output));
    write(svg, "role", [98, 41], "the neuron");
    write(svg, "roles", [170, 238], "its five inputs");
    buttons.forEach((place, i) => place(places[i], states[i] > 0));

    const count = states.filter((state) => state > 0).length;
    hasFired ||= output > 0;
    const tally = `${count} of its 5 inputs ${count === 1 ? "is" : "are"} firing`;
    const moral = hasFired ? " A neuron sides with the majority of its inputs." : "";
    say(scene, `${tally}, so the neuron ${output > 0 ? "fires" : "is silent"}.${moral}`);
  }

  const buttons = sources.map((i) =>
    neuronButton(svg, `Input ${i + 1}`, 30, () => {
      states[i] *= -1;
      draw();
    }),
  );
  draw();
}
