// A tap, a click or Enter on a figure shows it at a readable size, to be scrolled if need be.
"use strict";

document.addEventListener("DOMContentLoaded", () => {
  const dialog = document.createElement("dialog");
  dialog.className = "enlarged";
  dialog.setAttribute("aria-label", "The figure, enlarged");
  dialog.innerHTML = '<button type="button">Close</button><div tabindex="0"></div>';
  dialog.addEventListener("click", () => dialog.close());
  dialog.addEventListener("keydown", (event) => event.stopPropagation()); // or arrows turn the page
  document.body.append(dialog);

  for (const image of document.querySelectorAll("article img")) {
    const button = document.createElement("button");
    button.type = "button";
    button.className = "enlarge";
    button.title = "Enlarge";
    (image.closest("a.image-reference") ?? image).replaceWith(button);
    button.append(image);
    button.addEventListener("click", () => {
      const copy = Object.assign(new Image(), { src: image.src, alt: image.alt });
      dialog.querySelector("div").replaceChildren(copy);
      dialog.showModal();
    });
  }
});
