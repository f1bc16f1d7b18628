import { Idiomorph } from "../third_party/idiomorph/idiomorph.esm.js";

/**
 * Morphs each panel into the element with its id, so that focus, scrolling and open sheets survive.
 * @param {string[]} panels
 * @param {(panel: ParentNode) => void} [prepare]  fills in what the server leaves to the browser
 */
export function showPanels(panels, prepare) {
  const template = document.createElement("template");
  for (const html of panels) {
    template.innerHTML = html;
    prepare?.(template.content);
    const panel = template.content.firstElementChild;
    const shown = panel && document.getElementById(panel.id);
    if (shown && panel.hasAttribute("data-rows")) showRows(shown, [...panel.children]);
    else if (shown) morph(shown, panel);
  }
}

/**
 * @param {Element} shown
 * @param {Element} wanted
 */
function morph(shown, wanted) {
  if (shown.isEqualNode(wanted)) return;
  // A panel with a parent would be morphed together with its neighbours.
  wanted.remove();
  Idiomorph.morph(shown, wanted, { callbacks: { beforeNodeMorphed: (old, fresh) => !old.isEqualNode(fresh) } });
}

/**
 * Gives a list the rows of its outline, in which an <i> stands for a row that has not changed.
 * @param {Element} list
 * @param {Element[]} outline
 */
function showRows(list, outline) {
  const ids = new Set(outline.map(({ id }) => id));
  for (const row of [...list.children]) if (!ids.has(row.id)) row.remove();
  for (const [index, wanted] of outline.entries()) {
    const shown = document.getElementById(wanted.id);
    if (shown && wanted.localName !== "i") morph(shown, wanted);
    const row = document.getElementById(wanted.id) ?? wanted;
    if (list.children[index] !== row) list.insertBefore(row, list.children[index] ?? null);
  }
}
