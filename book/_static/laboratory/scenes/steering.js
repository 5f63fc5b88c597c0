// Scenes 4 and 5: the bottom steers a large network, and two ways in which it cannot.
/* global FAIR, NEURONS, PICTURES, STEPS, addPlayer, drawLadder, drawPicture, endOf,
   inputsAtTheBottom, newSeed, onPress, overlap, runOnce, say, select, teach, wire */
/* exported breakingScene, steeringScene */
"use strict";

const STORY_SEED = 4; // picked, as the page says, for a network in which the face climbs quickly
const BROKEN = { tangled: { temperature: 100 }, thin: { degree: 15 } };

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

  const player = addPlayer(
    scene,
    (step, isOver) => {
      for (const { svg, states, shown } of copies) drawPicture(svg, states[step], shown);
      const words =
        `${guess === "bottom" ? "You were right" : "Surprise"}: the bottom does it. The top neurons ` +
        "listen to those beneath, who outvote them. The bottom neurons listen mostly to each other, " +
        "so they hold the face, and it climbs from level to level.";
      say(scene, isOver ? words : "");
    },
    (step) => (step < 2 ? 800 : 300),
  );
  onPress(scene, "guess", (value) => {
    guess = value;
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
        "Stuck on the stripes. As many edges point down as up, so there is no real bottom: the " +
        `lowest neurons listen to everyone, and are outvoted.${prompt}`
      );
    }
    if (kind === "thin" && end === "lost") {
      const [now, before] = [memory, working].map((one) => Math.round(inputsAtTheBottom(one)));
      return (
        `Both pictures are lost. The bottom is too thin: its neurons had about ${before} inputs each, ` +
        `and now have ${now}. They copy each other's mistakes, and the mistakes climb.${prompt}`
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
