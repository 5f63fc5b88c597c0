// Painting neurons with a mouse, a finger or the keyboard.
/* global trace */
/* exported addBrush */
"use strict";

/**
 * `surface.places()` says where the neurons are drawn, `isSet(i)` whether one is painted, and
 * `set(neurons, value)` paints some. A stroke that starts on paint rubs it out. `done()` follows.
 * The keyboard needs `columns()`, the number of neurons in a row.
 */
function addBrush(svg, surface, radius = 1.2) {
  let value = null; // of the stroke in progress
  let last; // the point that it has reached
  let cursor = 0;

  function locate(event) {
    return new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
  }

  /** From each neuron to the line between two points. A quick stroke reports few points. */
  function distances(from, to) {
    const [dx, dy] = [to.x - from.x, to.y - from.y];
    return surface.places().map(([x, y]) => {
      const along = ((x - from.x) * dx + (y - from.y) * dy) / (dx * dx + dy * dy || 1);
      const share = Math.min(Math.max(along, 0), 1);
      return Math.hypot(x - from.x - share * dx, y - from.y - share * dy);
    });
  }

  function paint(event) {
    if (value === null || !svg.hasPointerCapture(event.pointerId)) return;
    const away = distances(last, locate(event));
    last = locate(event);
    surface.set([...away.keys()].filter((i) => away[i] < radius), value);
  }

  function lift() {
    if (value !== null) surface.done();
    value = null;
  }

  function showCursor() {
    const [x, y] = surface.places()[cursor];
    trace(svg, "cursor", [`M${x - 0.6} ${y - 0.6}h1.2v1.2h-1.2z`]);
  }

  svg.addEventListener("pointerdown", (event) => {
    last = locate(event);
    const away = distances(last, last);
    value = !surface.isSet(away.indexOf(Math.min(...away)));
    svg.setPointerCapture(event.pointerId);
    paint(event);
  });
  svg.addEventListener("pointermove", paint);
  svg.addEventListener("pointerup", lift);
  svg.addEventListener("pointercancel", lift);

  if (!surface.columns) return;
  svg.addEventListener("focus", () => {
    cursor = Math.min(cursor, surface.places().length - 1); // The network may have shrunk.
    showCursor();
  });
  svg.addEventListener("keydown", (event) => {
    const columns = surface.columns();
    const moves = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: columns, ArrowDown: -columns };
    if (event.key === " ") {
      value ??= !surface.isSet(cursor);
    } else if (event.key in moves) {
      const next = cursor + moves[event.key];
      if (next >= 0 && next < surface.places().length) cursor = next;
    } else {
      return;
    }
    event.preventDefault();
    event.stopPropagation(); // The theme would turn the page.
    if (value !== null) surface.set([cursor], value);
    showCursor();
  });
  svg.addEventListener("keyup", (event) => event.key === " " && lift());
  svg.addEventListener("blur", lift);
}
