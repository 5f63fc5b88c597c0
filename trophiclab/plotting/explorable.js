// Draws each figure that explorable.py has left on the page. Coordinates run from 0 to 1000.
for (const figure of document.querySelectorAll(".explorable:not([data-frame])")) {
  const { frames, palette, ink, panels } = JSON.parse(figure.querySelector("script").textContent);
  const add = (parent, tag, attributes = {}) => {
    const isSvg = tag === "svg" || parent instanceof SVGElement;
    const child = isSvg
      ? document.createElementNS("http://www.w3.org/2000/svg", tag)
      : document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) child.setAttribute(name, value);
    return parent.appendChild(child);
  };
  figure.replaceChildren();
  figure.style.cssText = "background:#fff;color:#111;padding:.7em;border-radius:4px;font-size:.9em";
  const row = add(figure, "div", { style: "display:flex;gap:.6em;justify-content:center" });

  const painters = panels.map((panel) => {
    const box = add(row, "div", { style: "flex:1;min-width:0;max-width:26em;text-align:center" });
    add(box, "div", { style: "font-weight:600" }).textContent = panel.title;
    const svg = add(box, "svg", { viewBox: "-30 -30 1060 1060", role: "img", width: "100%" });
    const note = add(box, "div");
    const n = panel.x[0].length;
    const isPicture = panel.edges.length === 0;
    const size = isPicture ? 1000 / (Math.sqrt(n) - 1) + 2 : 260 / Math.sqrt(n);
    const lines = ink.map((stroke, backward) =>
      add(svg, "path", { stroke, "stroke-width": 2.5, opacity: backward ? 0.55 : 0.4 }));
    const dots = palette.map((stroke) =>
      add(svg, "path", { stroke, "stroke-width": size, "stroke-linecap": isPicture ? "square" : "round" }));
    return (frame) => {
      const now = (series) => series[frame % series.length] ?? [];
      const x = now(panel.x), y = now(panel.y), ends = now(panel.edges);
      const edges = ["", ""], nodes = palette.map(() => "");
      for (let e = 0; e < ends.length; e += 2) {
        const i = ends[e], j = ends[e + 1];
        edges[Number(y[j] > y[i])] += `M${x[i]} ${y[i]}L${x[j]} ${y[j]}`;
      }
      [...panel.states[frame]].forEach((state, i) => (nodes[state] += `M${x[i]} ${y[i]}h.1`));
      lines.forEach((path, k) => path.setAttribute("d", edges[k]));
      dots.forEach((path, k) => path.setAttribute("d", nodes[k]));
      note.textContent = panel.notes[frame];
      svg.setAttribute("aria-label", `${panel.title}, ${frames[frame]}: ${panel.notes[frame]}`);
    };
  });

  const controls = add(figure, "div", { style: "display:flex;gap:.8em;align-items:center;margin-top:.6em" });
  const button = add(controls, "button", {
    type: "button",
    style: "width:4.5em;padding:.3em 0;color:#111;background:#eee;border:1px solid #777;border-radius:4px",
  });
  const label = add(controls, "label", { style: "display:flex;flex:1;gap:.8em;margin:0;min-width:0" });
  const slider = add(label, "input", {
    type: "range", max: frames.length - 1, value: 0, style: "flex:1;min-width:0;accent-color:#332288",
  });
  const readout = add(label, "span", { style: "min-width:6em" });
  let timer = null;
  const paint = (frame) => {
    slider.value = figure.dataset.frame = frame;
    slider.setAttribute("aria-valuetext", (readout.textContent = frames[frame]));
    painters.forEach((painter) => painter(frame));
  };
  const stop = () => {
    clearInterval(timer);
    timer = null;
    button.textContent = "Play";
  };
  slider.addEventListener("input", () => (stop(), paint(slider.valueAsNumber)));
  button.addEventListener("click", () => {
    if (timer) return stop();
    if (slider.value === slider.max) paint(0);
    button.textContent = "Pause";
    timer = setInterval(() => (slider.value === slider.max ? stop() : paint(slider.valueAsNumber + 1)), 400);
  });
  stop();
  paint(0);
}
