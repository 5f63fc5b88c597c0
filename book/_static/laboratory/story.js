// The page shows one scene at a time: the one that its address names.
/* global levelsScene, majorityScene, mendingScene, pairsScene, pulseScene, sandboxScene,
   steeringScene, breakingScene */
/* exported onPress, say */
"use strict";

/** Put an outcome into words. A screen reader announces them whenever they change. */
function say(scene, text) {
  const outcome = scene.querySelector(".outcome");
  if (outcome.textContent !== text) outcome.textContent = text;
}

/** Call `action` with the value of whichever button of this name is pressed. */
function onPress(scene, name, action) {
  for (const button of scene.querySelectorAll(`button[name=${name}]`)) {
    button.addEventListener("click", () => action(button.value));
  }
}

document.addEventListener("DOMContentLoaded", () => {
  const unbuilt = new Map([
    ["one-neuron", majorityScene],
    ["a-memory", mendingScene],
    ["bottom-and-top", levelsScene],
    ["who-is-in-charge", steeringScene],
    ["two-ways-to-fail", breakingScene],
    ["a-pulse", pulseScene],
    ["two-way-pairs", pairsScene],
    ["the-sandbox", sandboxScene],
  ]);
  const story = document.getElementById("the-laboratory");
  const scenes = [...story.querySelectorAll(":scope > section")];
  const titleOf = (scene) => scene.querySelector("h2").firstChild.textContent;
  const linkTo = (scene, textContent) =>
    Object.assign(document.createElement("a"), { href: `#${scene.id}`, textContent });

  const tabs = scenes.map((scene, i) => {
    const tab = linkTo(scene, unbuilt.has(scene.id) ? i + 1 : "Notes");
    tab.title = tab.ariaLabel = `${tab.textContent}: ${titleOf(scene)}`;
    return tab;
  });
  story.querySelector("nav").append(...tabs);
  scenes.slice(1).forEach((next, i) => {
    const link = Object.assign(linkTo(next, `Next: ${titleOf(next)}`), { className: "next" });
    scenes[i].append(link);
  });

  function current() {
    const named = scenes.find((scene) => `#${scene.id}` === location.hash);
    // A link from the sandbox ends with its name, so that is the first part to be cut off.
    const hasSettings = new URLSearchParams(location.search).has("seed");
    return named ?? (hasSettings ? document.getElementById("the-sandbox") : scenes[0]);
  }

  function reveal(shown) {
    scenes.forEach((scene, i) => {
      scene.hidden = scene !== shown;
      tabs[i].ariaCurrent = scene === shown ? "step" : null;
    });
    unbuilt.get(shown.id)?.(shown);
    unbuilt.delete(shown.id);
  }

  addEventListener("hashchange", () => {
    // An anchor elsewhere on the page, such as the theme's "skip to content", changes no scene.
    const target = document.getElementById(location.hash.slice(1));
    if (target && !scenes.includes(target)) return;
    reveal(current());
    scrollTo({ top: 0, behavior: "instant" });
    Object.assign(current().querySelector("h2"), { tabIndex: -1 }).focus({ preventScroll: true });
  });

  // The theme would turn the page at an arrow key. Here it turns to the next scene instead.
  document.body.addEventListener("keydown", (event) => {
    const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const isModified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
    if (!move || isModified) return;
    event.stopPropagation();
    if (event.target.closest("input, select, svg")) return;
    tabs[scenes.findIndex((scene) => !scene.hidden) + move]?.click();
  });

  story.classList.add("playing");
  reveal(current());
});
