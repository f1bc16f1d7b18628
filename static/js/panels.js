import { Idiomorph } from "../third_party/idiomorph/idiomorph.esm.js";

/**
 * Morphs each panel into the element with its id, so that focus, scrolling and open sheets survive.
 * @param {string[]} panels
 */
export function showPanels(panels) {
  const template = document.createElement("template");
  for (const html of panels) {
    template.innerHTML = html;
    const panel = template.content.firstElementChild;
    const shown = panel && document.getElementById(panel.id);
    if (shown) Idiomorph.morph(shown, panel);
  }
}
