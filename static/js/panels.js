import { Idiomorph } from "../third_party/idiomorph/idiomorph.esm.js";

/** @type {WeakMap<Element, string[]>} */
const outlines = new WeakMap();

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
  // A panel with a parent would be morphed together with its neighbors.
  wanted.remove();
  Idiomorph.morph(shown, wanted, { callbacks: { beforeNodeMorphed: (old, fresh) => !old.isEqualNode(fresh) } });
}

/**
 * Gives a list the rows of its outline, in which an <i> stands for a row that has not changed.
 * @param {Element} list
 * @param {Element[]} outline
 */
function showRows(list, outline) {
  for (const wanted of outline) {
    const shown = document.getElementById(wanted.id);
    if (!shown) list.append(wanted);
    else if (wanted.localName !== "i") morph(shown, wanted);
  }
  outlines.set(
    list,
    outline.map(({ id }) => id),
  );
  arrangeRows(list);
}

/**
 * Puts a list's rows in order and drops those that have gone. In a steady list every row keeps its place instead.
 * @param {Element} list
 */
export function arrangeRows(list) {
  const ids = outlines.get(list);
  if (!ids) return;
  const steady = list.closest(".steady");
  const wanted = new Set(ids);
  for (const row of [...list.children].filter(({ id }) => !wanted.has(id))) {
    if (steady) row.toggleAttribute("data-gone", row.toggleAttribute("disabled", true));
    else row.remove();
  }
  if (steady) return;
  for (const [index, id] of ids.entries()) {
    const row = document.getElementById(id);
    if (row && list.children[index] !== row) list.insertBefore(row, list.children[index] ?? null);
  }
}
