// Drawing that survives a browser's translator.
//
// A translator replaces text nodes with its own, while templates go on writing to the ones that are
// gone, so a result would freeze. Here its changes are lifted before each drawing, and put back
// wherever the words are still the same.

import { render } from "lit-html";

/** What each changed element held, and holds now. @type {Map<Node, {ours: Node[], theirs: Node[]}>} */
const changed = new Map();
const observer = new MutationObserver(note);
/** A drawing inside another would take that one's changes for a translator's. */
let drawing = false;

/** @param {ShadowRoot} root */
export function watchForTranslation(root) {
  observer.observe(root, { childList: true, subtree: true });
}

/**
 * @param {unknown} template
 * @param {ShadowRoot | SVGElement} container
 */
export function paint(template, container) {
  if (drawing) return queueMicrotask(() => paint(template, container));
  note(observer.takeRecords());
  const lifted = [];
  for (const [parent, { ours, theirs }] of changed) {
    if (parent.isConnected && !container.contains(parent)) continue;
    const wraps = theirs.some((node) => ours.some((own) => own !== node && node.contains(own)));
    changed.delete(parent);
    arrange(parent, ours);
    if (!wraps) lifted.push({ parent, ours, theirs, words: wordsOf(ours) });
  }
  drawing = true;
  try {
    render(template, /** @type {ShadowRoot} */ (container));
  } finally {
    drawing = false;
  }
  for (const { parent, ours, theirs, words } of lifted) {
    const now = [...parent.childNodes];
    const sameNodes = now.length === ours.length && now.every((node, i) => node === ours[i]);
    if (!parent.isConnected || !sameNodes || wordsOf(now) !== words) continue;
    arrange(parent, theirs);
    changed.set(parent, { ours, theirs });
  }
  observer.takeRecords();
}

/**
 * Work back from the latest change to what each element held before the first.
 * @param {MutationRecord[]} records
 */
function note(records) {
  /** @type {Map<Node, Node[]>} */
  const before = new Map();
  for (const { target, addedNodes, removedNodes, previousSibling } of records.reverse()) {
    // The editor draws itself, and the root holds the frame that students' code runs in.
    if (!(target instanceof Element) || target.closest(".cm-editor") || !target.isConnected)
      continue;
    const added = new Set(addedNodes);
    const nodes = (before.get(target) ?? [...target.childNodes]).filter((it) => !added.has(it));
    nodes.splice(previousSibling ? nodes.indexOf(previousSibling) + 1 : 0, 0, ...removedNodes);
    before.set(target, nodes);
  }
  for (const [parent, nodes] of before) {
    const ours = changed.get(parent)?.ours ?? nodes;
    if (ours.length) changed.set(parent, { ours, theirs: [...parent.childNodes] });
  }
}

/**
 * Give an element these children, moving none that can stay: a moved field loses the focus.
 * @param {Node} parent
 * @param {Node[]} nodes
 */
function arrange(parent, nodes) {
  for (const child of [...parent.childNodes]) if (!nodes.includes(child)) child.remove();
  for (const [i, node] of nodes.entries()) {
    if (parent.childNodes[i] !== node) parent.insertBefore(node, parent.childNodes[i] ?? null);
  }
}

/** @param {Node[]} nodes */
const wordsOf = (nodes) => nodes.map((node) => (node instanceof Text ? node.data : "")).join("\0");
