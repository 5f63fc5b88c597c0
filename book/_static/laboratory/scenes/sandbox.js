// Scene 8: the sandbox. A run follows from its settings alone, which is why a link can repeat it.
/* global COLUMNS, FAIR, NEURONS, PICTURES, PUZZLES, STEPS, WORM, addBrush, addPlayer, byLevel,
   columnsFor, decimals, drawByLevel, drawChart, drawLadder, drawPicture, endOf, incoherence,
   levelPlaces, newSeed, onPress, outcomeInWords, overlap, pixelPlaces, predict, readLink, runOnce,
   say, seeded, select, sum, teach, wire, writeLink */
/* exported sandboxScene */
"use strict";

const ALIKE = 0.3; // Beyond this overlap, two pictures are too alike for the theory or a puzzle.
const WORM_PATTERNS = 3; // as in chapter 11

function defaultSettings() {
  const cue = { who: "lowest", count: 100, old: "stripes", fresh: "face" };
  return { seed: newSeed(), network: "random", ...FAIR, puzzle: "none", ...cue };
}

/** A setting holds either the name of a picture or a drawing. */
function pictureOf(settings, name) {
  if (Array.isArray(settings[name])) return settings[name].map((isInked) => (isInked ? 1 : -1));
  return PICTURES[settings[name]](seeded(settings.seed + (name === "old" ? 4e6 : 5e6)));
}

/** The run for these settings. It takes over the slow parts of the run `before`, if they still fit. */
function experiment(settings, before) {
  const same = (...names) => before && names.every((name) => settings[name] === before.settings[name]);
  const isRewired = !same("network", "seed", "degree", "temperature");
  let memory = before?.memory;
  if (isRewired) memory = settings.network === "worm" ? byLevel(WORM) : wire(settings);
  if (isRewired || !same("old", "fresh", "patterns")) {
    memory = teach(memory, [pictureOf(settings, "old"), pictureOf(settings, "fresh")], settings);
  }
  const { who, count, seed, patterns } = settings;
  const shown = Array.isArray(who) ? who : select(who, count, memory.inputs.length, seed);
  const states = runOnce(memory, shown);
  const curves = {
    fresh: states.map((state) => overlap(state, memory.fresh)),
    old: states.map((state) => overlap(state, memory.old)),
    theory: predict(memory.inputs, shown, patterns, STEPS),
  };
  return { settings, memory, shown, states, curves, end: endOf(memory, states) };
}

function sandboxScene(scene) {
  const part = (name) => scene.querySelector(`#lab-${name}`);
  let run, words;
  let [earlier, notes] = [[], {}];

  // What the reader sees.

  function showSetting(name, value) {
    if (Array.isArray(value)) part(name).value = "drawn";
    else part(name).value = name === "temperature" ? Math.log10(value) : value;
    if (part(name).type !== "range") return;
    part(`${name}-value`).textContent = part(name).ariaValueText = value;
  }

  function showSettings() {
    const { settings, memory, shown } = run;
    part("count").max = shown.length;
    for (const [name, value] of Object.entries({ ...settings, count: sum(shown) })) {
      if (name !== "seed") showSetting(name, value);
    }
    const isWorm = settings.network === "worm";
    for (const element of scene.querySelectorAll(".generator")) element.hidden = isWorm;
    part("worm").hidden = !isWorm;
    part("F").textContent = decimals(incoherence(memory.inputs, memory.levels));
    part("task").textContent = PUZZLES[settings.puzzle]?.task ?? "";
    part("hint").textContent = PUZZLES[settings.puzzle]?.hint ?? "";
    part("hint").parentElement.hidden = settings.puzzle === "none";
    for (const name of ["old", "fresh"]) drawPicture(part(`${name}-view`), pictureOf(settings, name));
    drawLadder(part("ladder"), memory);
  }

  function showState(state, shown) {
    drawPicture(part("state"), state, shown);
    drawByLevel(part("levels"), run.memory, state, shown);
  }

  function verdict() {
    const likeness = overlap(run.memory.old, run.memory.fresh);
    if (Math.abs(likeness) > ALIKE) {
      return `Your pictures are too alike for a puzzle or the theory: their overlap is ${decimals(likeness)}.`;
    }
    return PUZZLES[run.settings.puzzle]?.judge(run, notes) ?? "";
  }

  const player = addPlayer(
    scene,
    (step, isOver) => {
      showState(run.states[step], run.shown);
      drawChart(part("chart"), { ...run.curves, earlier }, step);
      if (isOver) words ??= `${verdict()} ${outcomeInWords(run)}`.trim();
      say(scene, isOver ? words : "");
    },
    (step) => (step < 6 ? 300 : 90),
  );

  function start(settings, { play = true, compare = false } = {}) {
    earlier = compare ? [...earlier, run.curves.fresh] : [];
    [run, words] = [experiment(settings, run), null];
    showSettings();
    player.load(STEPS, { play });
  }

  // What the reader does.

  function change(changes, options) {
    start({ ...run.settings, ...changes }, options);
    history.replaceState(null, "", writeLink(run.settings));
    part("notice").textContent = "";
  }

  /** Painted neurons give way to the lowest, when their number or their network changes. */
  const unpainted = () => (Array.isArray(run.settings.who) ? "lowest" : run.settings.who);

  const onChange = (name, action) => part(name).addEventListener("change", () => action(part(name).value));
  for (const name of ["count", "degree", "temperature", "patterns"]) {
    const read = () => {
      const value = part(name).valueAsNumber;
      return name === "temperature" ? Number((10 ** value).toPrecision(2)) : value;
    };
    part(name).addEventListener("input", () => showSetting(name, read()));
    onChange(name, () => change({ [name]: read(), ...(name === "count" && { who: unpainted() }) }));
  }
  onChange("who", (who) => change({ who, count: sum(run.shown) }));
  onChange("network", (network) => {
    const [n, patterns] = network === "worm" ? [WORM.length, WORM_PATTERNS] : [NEURONS, FAIR.patterns];
    change({ network, patterns, who: unpainted(), count: Math.round(n / 5), puzzle: "none" });
  });
  onChange("puzzle", (puzzle) => {
    notes = {};
    part("hint").parentElement.open = false;
    const setUp = puzzle in PUZZLES && { ...defaultSettings(), ...PUZZLES[puzzle].settings };
    change({ ...setUp, puzzle }, { play: false });
  });
  onPress(scene, "renew", () => change({ seed: newSeed() }, { compare: true }));

  onPress(scene, "link", async () => {
    history.replaceState(null, "", writeLink(run.settings));
    try {
      await navigator.clipboard.writeText(location.href);
      part("notice").textContent = "Copied. The link opens this network with these settings.";
    } catch {
      part("notice").textContent = "Copy the link from the browser's address bar.";
    }
  });

  function openPanel(name) {
    for (const tab of scene.querySelectorAll("button[name=tab]")) {
      tab.ariaExpanded = tab.value === name;
      part(`${tab.value}-panel`).hidden = tab.value !== name;
    }
  }
  onPress(scene, "tab", openPanel);

  /** A stroke paints on a copy of `bits()`. When it ends, the copy becomes the setting of this name. */
  function addPainting(svg, name, bits, draw, geometry) {
    let copy = null;
    addBrush(svg, {
      ...geometry,
      isSet: (i) => (copy ?? bits())[i],
      set(neurons, value) {
        if (!copy) player.load(STEPS);
        copy ??= [...bits()];
        for (const i of neurons) copy[i] = value;
        draw(copy);
      },
      done() {
        change({ [name]: copy });
        copy = null;
      },
    });
  }

  const showPainted = (shown) => showState(run.states[0], shown);
  addPainting(part("levels"), "who", () => run.shown, showPainted, { places: () => levelPlaces(run.memory) });
  addPainting(part("state"), "who", () => run.shown, showPainted, {
    places: () => pixelPlaces(run.shown.length),
    columns: () => columnsFor(run.shown.length),
  });
  for (const name of ["old", "fresh"]) {
    const view = part(`${name}-view`);
    const inked = () => pictureOf(run.settings, name).map((state) => state > 0);
    const geometry = { places: () => pixelPlaces(NEURONS), columns: () => COLUMNS };
    addPainting(view, name, inked, (bits) => drawPicture(view, bits), geometry);
    part(name).append(...Object.keys(PICTURES).map((picture) => new Option(picture)));
    onChange(name, (picture) => change({ [name]: picture }));
  }

  const { settings, damaged } = readLink(location.search, defaultSettings());
  if (damaged.length) {
    part("notice").textContent = `The link was damaged, so these have their defaults: ${damaged.join(", ")}.`;
  }
  openPanel(settings.puzzle === "none" ? "who" : "puzzle");
  start(settings, { play: false });
}
