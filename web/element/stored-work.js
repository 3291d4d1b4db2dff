// Worksheets' answers in the browser's storage.

/** docs/worksheets.md has the format. */
export const [WORK, STUDENT] = ["pykin:1:work:", "pykin:1:student"];

/** What storage refused. It lasts as long as the page. @type {Map<string, string>} */
const unsaved = new Map();

/** @param {string} key */
export function read(key) {
  try {
    return unsaved.get(key) ?? localStorage.getItem(key);
  } catch {
    return null;
  }
}

/** @type {(key: string, text: string) => boolean} */
export function write(key, text) {
  try {
    unsaved.set(key, text);
    if (text) localStorage.setItem(key, text);
    else localStorage.removeItem(key);
    return unsaved.delete(key);
  } catch {
    return false;
  }
}

/** @type {(title: string, student: string) => string} */
export const keyOf = (title, student) =>
  WORK + JSON.stringify([title, student.normalize("NFKC").toLowerCase().split(/\s+/).join(" ")]);
