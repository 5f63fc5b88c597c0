// The controls of a run: play, pause, step and replay. A run never moves while it is out of sight.
/* exported addPlayer, prefersStillness */
"use strict";

const prefersStillness = () => matchMedia("(prefers-reduced-motion: reduce)").matches;

/**
 * Fill the scene's `.player`. `show(step, isOver)` draws a step into its `.view`, and `pace(step)`
 * is how many milliseconds that step stays up.
 */
function addPlayer(scene, show, pace = () => 700) {
  const [box, view] = [scene.querySelector(".player"), scene.querySelector(".view")];
  const add = (tag, properties) => box.appendChild(Object.assign(document.createElement(tag), properties));
  const toggle = add("button", { className: "main" });
  const stepper = add("button", { textContent: "Step" });
  const slider = add("input", { type: "range", min: 0, ariaLabel: "Time" });
  const clock = add("span");
  let timer = null;
  let last = 0;

  function isSeen() {
    const { top, bottom, height } = view.getBoundingClientRect();
    const inSight = Math.min(bottom, innerHeight) - Math.max(top, 0);
    return !document.hidden && inSight > Math.min(height, innerHeight) / 2;
  }

  function pauseAt(step) {
    clearTimeout(timer);
    timer = null;
    slider.value = step;
    clock.textContent = `step ${step}`;
    toggle.textContent = step === last ? "Replay" : "Play";
    show(step, step === last);
  }

  function playFrom(step) {
    pauseAt(step);
    if (step === last || !isSeen()) return;
    if (prefersStillness()) return pauseAt(last);
    toggle.textContent = "Pause";
    timer = setTimeout(() => (isSeen() ? playFrom(step + 1) : pauseAt(step)), pace(step));
  }

  toggle.addEventListener("click", () => {
    const step = slider.valueAsNumber;
    if (timer) return pauseAt(step);
    // Without motion, a replay would jump to where it already is. So it only winds back.
    if (step === last && prefersStillness()) return pauseAt(0);
    if (!isSeen()) view.scrollIntoView({ block: "center", behavior: "instant" });
    playFrom(step % last);
  });
  stepper.addEventListener("click", () => pauseAt((slider.valueAsNumber + 1) % (last + 1)));
  slider.addEventListener("input", () => pauseAt(slider.valueAsNumber));

  box.disabled = true;
  return {
    /** Take up a new run, whose last step is `steps`. */
    load(steps, { play = false } = {}) {
      slider.max = last = steps;
      box.disabled = false;
      (play ? playFrom : pauseAt)(0);
    },
    /** Put the run away. */
    clear() {
      clearTimeout(timer);
      timer = null;
      box.disabled = true;
    },
  };
}
