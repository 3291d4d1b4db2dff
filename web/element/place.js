// Where an arm is, as text that is the same at every visit. Saved work is filed under it.

/** What a site adds to an address without making it another page. */
const PASSING =
  /^(utm_.*|[a-z]*clid|lang|embed|forceview|redirect|sesskey|module_item_id|_ga|_gl)$/;

/** The places of the elements that are on the page now. @type {Set<string>} */
const taken = new Set();

/**
 * Name a page by its path and by the query that picks it, as in view.php?id=7.
 * @param {string} address
 */
function pageName(address) {
  const { host, pathname, searchParams } = new URL(address);
  const query = [...searchParams].filter(([name]) => !PASSING.test(name));
  return `${host}${pathname.replace(/index\.html?$/, "")}?${new URLSearchParams(query.sort())}`;
}

/**
 * A whole page is known by its address. One in a frame is one of many, told apart by the frame's
 * name, or else by the page that holds it and the link that it was given.
 * @param {string} link
 */
export function placeOfPage(link) {
  const isStatic = /(\/|\.html?)$/.test(location.pathname);
  const page = pageName(isStatic ? location.href.split(/[?#]/)[0] : location.href);
  if (parent === window) return page;
  const holder = document.referrer && pageName(document.referrer);
  const scene = link.split(/[?#&]/).filter((part) => !PASSING.test(part.split("=")[0]));
  return JSON.stringify([page, holder, window.name || [scene.filter(Boolean), twinsBefore()]]);
}

/** Count the frames with the same source before this one, where the parent can be seen. */
function twinsBefore() {
  try {
    const source = frameElement?.getAttribute("src");
    const all = [...(frameElement?.ownerDocument.querySelectorAll("iframe") ?? [])];
    const twins = all.filter((frame) => frame.getAttribute("src") === source);
    return twins.indexOf(/** @type {HTMLIFrameElement} */ (frameElement));
  } catch {
    return -1;
  }
}

/**
 * An element is known by its page, and by its id or else the task that it sets.
 * @param {HTMLElement} element
 */
export function identityOf(element) {
  const task = ["exercise", "code", "title", "scene"].map((name) => element.getAttribute(name));
  return JSON.stringify([pageName(location.href), element.id || task]);
}

/**
 * Elements that are alike are the first, the second and so on.
 * @param {string} identity
 * @param {AbortSignal} signal Ends when the element leaves the page.
 */
export function placeOf(identity, signal) {
  let number = 1;
  while (taken.has(`${identity} ${number}`)) number++;
  const place = `${identity} ${number}`;
  taken.add(place);
  signal.addEventListener("abort", () => taken.delete(place));
  return place;
}
