// The page: it keeps the experiment, and redoes as much of it as each control makes necessary.
/* global CHALLENGES, NEURONS, PICTURES, STEPS, addBrush, byLevel, drawChart, drawNetwork,
   drawPixels, generate, incoherence, networkPlaces, overlap, pixelPlace, predict, present,
   randomPattern, range, sum, train */
"use strict";

const FRAME_TIME = 120; // milliseconds
const ALIKE = 0.3; // beyond this overlap, two pictures are too alike for the theory

const part = (name) => document.getElementById(`lab-${name}`);
const decimals = (value) => value.toFixed(2).replace("-0.00", "0.00").replace("-", "−");
const temperature = () => 10 ** part("temperature").valueAsNumber;

const cue = { old: [], fresh: [], shown: [] };
let network, others, weights, states, timer, challenge;
let curves = { earlier: [] };

// The stages of the experiment. Each ends by calling the next.

function build({ compare = false } = {}) {
  const earlier = compare ? [...curves.earlier, curves.fresh] : [];
  network = byLevel(generate(NEURONS, part("degree").valueAsNumber, temperature(), Math.random));
  others = range(Number(part("patterns").max)).map(randomPattern);
  store(earlier);
}

function store(earlier = []) {
  const patterns = [cue.old, cue.fresh, ...others].slice(0, part("patterns").valueAsNumber);
  weights = train(network.inputs, patterns);
  run(earlier);
}

function run(earlier = []) {
  states = present(network.inputs, weights, cue, STEPS, Math.random);
  curves = {
    fresh: states.map((state) => overlap(state, cue.fresh)),
    old: states.map((state) => overlap(state, cue.old)),
    theory: predict(network.inputs, cue.shown, part("patterns").valueAsNumber, STEPS),
    earlier,
  };
  showSettings();
  report();
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) pauseAt(STEPS);
  else play(0);
}

// What the reader sees.

function showSettings() {
  drawPixels(part("old-view"), "ink", (i) => cue.old[i] > 0);
  drawPixels(part("fresh-view"), "ink", (i) => cue.fresh[i] > 0);
  drawPixels(part("shown-view"), "chosen", (i) => cue.shown[i]);
  for (const name of ["patterns", "degree", "count"]) label(name, part(name).value);
  label("temperature", String(Number(temperature().toPrecision(2))));
}

function label(name, text) {
  part(`${name}-value`).textContent = text;
  part(name).setAttribute("aria-valuetext", text);
}

function report() {
  const [fresh, old, theory] = [curves.fresh, curves.old, curves.theory].map((m) => m.at(-1));
  const similarity = overlap(cue.old, cue.fresh);
  const areAlike = Math.abs(similarity) > ALIKE;
  part("F").textContent = decimals(incoherence(network.inputs, network.levels));
  part("result").textContent =
    `After ${STEPS} steps the overlap is ${decimals(fresh)} with the new picture and ` +
    `${decimals(old)} with the old. The theory expected ${decimals(theory)} with the new.`;
  part("caution").textContent = areAlike
    ? `Your two pictures have an overlap of ${decimals(similarity)}. The theory takes it to be 0.`
    : "";
  if (!challenge) return;
  const isLowestFifth = cue.shown.every((isShown, i) => isShown === i < NEURONS / 5);
  const outcome = { fresh, old, isLowestFifth, count: sum(cue.shown), memory: weights };
  part("verdict").textContent = areAlike
    ? "That does not count: the pictures are too alike."
    : challenge.judge(outcome, challenge.notes);
}

function showStep(step) {
  part("step").value = step;
  label("step", String(step));
  drawPixels(part("state-view"), "ink", (i) => states[step][i] > 0);
  drawNetwork(part("network-view"), network, cue, states[step]);
  drawChart(part("chart"), curves, step);
}

function pauseAt(step) {
  clearTimeout(timer);
  timer = null;
  part("play").textContent = "Play";
  showStep(step);
}

function play(step) {
  pauseAt(step);
  if (step === STEPS) return;
  part("play").textContent = "Pause";
  timer = setTimeout(play, FRAME_TIME, step + 1);
}

// What the reader does.

function choose() {
  const rank = range(NEURONS);
  if (part("choice").value === "painted") part("choice").value = "lowest";
  if (part("choice").value === "highest") rank.reverse();
  if (part("choice").value === "random") {
    for (let i = NEURONS - 1; i > 0; i--) {
      const j = Math.floor(Math.random() * (i + 1));
      [rank[i], rank[j]] = [rank[j], rank[i]];
    }
  }
  cue.shown = rank.map((place) => place < part("count").valueAsNumber);
}

function setUp(settings) {
  for (const [name, value] of Object.entries(settings)) part(name).value = value;
  cue.old = PICTURES[settings.old]();
  cue.fresh = PICTURES[settings.fresh]();
  choose();
  build();
}

function connectPicture(name) {
  part(name).append(...Object.keys(PICTURES).map((picture) => new Option(picture)));
  part(name).addEventListener("change", () => {
    cue[name] = PICTURES[part(name).value]();
    store();
  });
  addBrush(part(`${name}-view`), {
    places: () => range(NEURONS).map(pixelPlace),
    isSet: (i) => cue[name][i] > 0,
    set(neurons, isInked) {
      for (const i of neurons) cue[name][i] = isInked ? 1 : -1;
      part(name).value = "drawn";
      showSettings();
    },
    done: store,
  });
}

function connectShown(view, places) {
  addBrush(view, {
    places,
    isSet: (i) => cue.shown[i],
    set(neurons, isShown) {
      for (const i of neurons) cue.shown[i] = isShown;
      part("choice").value = "painted";
      part("count").value = sum(cue.shown);
      showSettings();
      pauseAt(0);
    },
    done: run,
  });
}

function connectChallenge(button) {
  button.addEventListener("click", () => {
    challenge = { ...CHALLENGES[button.dataset.challenge], notes: {} };
    part("task").textContent = button.parentElement.querySelector("span").textContent;
    setUp(challenge.settings);
    part("task").focus({ preventScroll: true });
    part("task").scrollIntoView({ block: "start" });
  });
}

document.addEventListener("DOMContentLoaded", () => {
  const on = (name, event, action) => part(name).addEventListener(event, () => action());
  connectPicture("old");
  connectPicture("fresh");
  connectShown(part("shown-view"), () => range(NEURONS).map(pixelPlace));
  connectShown(part("network-view"), () => networkPlaces(network.levels));
  document.querySelectorAll("[data-challenge]").forEach(connectChallenge);
  for (const name of ["patterns", "temperature", "degree", "count"]) on(name, "input", showSettings);
  for (const name of ["choice", "count"]) {
    on(name, "change", choose);
    on(name, "change", run);
  }
  on("temperature", "change", build);
  on("degree", "change", build);
  on("patterns", "change", store);
  on("new", "click", () => build({ compare: true }));
  on("step", "input", () => pauseAt(part("step").valueAsNumber));
  on("play", "click", () => {
    const step = part("step").valueAsNumber;
    if (timer) pauseAt(step);
    else play(step % STEPS);
  });
  setUp({ ...CHALLENGES.who.settings, choice: "lowest" });
});
