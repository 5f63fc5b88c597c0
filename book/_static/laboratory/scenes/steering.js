// Scenes 4 and 5: the bottom steers a large network, and two ways in which it cannot.
/* global FAIR, NEURONS, PICTURES, STEPS, addPlayer, drawLadder, drawPicture, endOf,
   inputsAtTheBottom, mean, newSeed, onPress, overlap, runOnce, say, select, teach, wire */
/* exported breakingScene, steeringScene */
"use strict";

const STORY_SEED = 4; // picked, as the page says, for a network in which the face climbs quickly
const BROKEN = { tangled: { temperature: 100 }, thin: { degree: 15, temperature: 0.3 } };

function storyMemory(changes = {}) {
  const settings = { ...FAIR, seed: STORY_SEED, ...changes };
  return teach(wire(settings), [PICTURES.stripes(), PICTURES.face()], settings);
}

function drawBothPictures(scene, { old, fresh }) {
  drawPicture(scene.querySelector(".old-picture"), old);
  drawPicture(scene.querySelector(".new-picture"), fresh);
}

function steeringScene(scene) {
  const memory = storyMemory();
  const copies = ["highest", "lowest"].map((who) => {
    const shown = select(who, NEURONS / 5, NEURONS);
    return { shown, states: runOnce(memory, shown), svg: scene.querySelector(`.${who}`) };
  });
  const last = copies[1].states.findIndex((state) => overlap(state, memory.fresh) === 1);
  let guess;

  function ending() {
    const { shown } = copies[1];
    const heard = memory.inputs.filter((_, j) => shown[j]).flat();
    const share = Math.round(100 * mean(heard.map((i) => shown[i])));
    return (
      `${guess === "bottom" ? "You were right" : "Surprise"}: the bottom! Its neurons get ${share}% of ` +
      "their inputs from each other, so they hold the face, and it climbs. The top group is " +
      "outvoted from beneath, one level after another."
    );
  }

  const player = addPlayer(
    scene,
    (step, isOver) => {
      for (const { svg, states, shown } of copies) drawPicture(svg, states[step], shown);
      say(scene, isOver ? ending() : "");
    },
    (step) => (step < 2 ? 800 : 300),
  );
  onPress(scene, "guess", (value) => {
    guess = value;
    for (const button of scene.querySelectorAll("[name=guess]")) button.ariaPressed = button.value === guess;
    player.load(last, { play: true });
  });
  drawBothPictures(scene, memory);
  drawLadder(scene.querySelector(".ladder"), memory);
  for (const { svg, shown } of copies) drawPicture(svg, memory.old, shown);
}

function breakingScene(scene) {
  const [ladder, svg] = scene.querySelectorAll(".view svg");
  const shown = select("lowest", NEURONS / 5, NEURONS);
  const working = storyMemory();
  const tried = new Set();
  let kind, memory, states;

  function ending() {
    const end = endOf(memory, states);
    tried.add(kind);
    const prompt = tried.size < 2 ? " Now try the other button." : "";
    if (kind === "tangled" && end === "stuck") {
      return (
        "Stuck on the stripes. Nearly as many edges point down as up, so there is no real bottom: " +
        `the lowest neurons listen to everyone, and are outvoted.${prompt}`
      );
    }
    if (kind === "thin" && end === "lost") {
      const [now, before] = [memory, working].map((one) => Math.round(inputsAtTheBottom(one)));
      return (
        `Both pictures are lost. The very lowest neurons had about ${before} inputs each, and now ` +
        `have ${now}. Such a thin bottom cannot outvote its own mistakes, and they climb.${prompt}`
      );
    }
    return "This network is a rare one that does not fail in the usual way. Press the button again.";
  }

  const player = addPlayer(
    scene,
    (step, isOver) => {
      drawPicture(svg, states[step], shown);
      say(scene, isOver ? ending() : "");
    },
    (step) => (step < 4 ? 600 : 70),
  );
  onPress(scene, "break", (value) => {
    kind = value;
    memory = storyMemory({ ...BROKEN[kind], seed: newSeed() });
    states = runOnce(memory, shown);
    drawLadder(ladder, memory);
    scene.querySelector(".which").textContent = `A ${kind === "thin" ? "sparse" : kind} network`;
    player.load(STEPS, { play: true });
  });
  drawBothPictures(scene, working);
  drawLadder(ladder, working);
  drawPicture(svg, runOnce(working, shown).at(-1), shown);
}
