// Files and the clipboard, in and out. What a file means is for Python to say.

/** @import { Ui } from "./ui.js" */
import { toBase64 } from "../runtime/assets.js";

const LARGEST_FILE = 20e6;

/**
 * @param {string} name
 * @param {Blob} content
 */
export function save(name, content) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(content);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

/**
 * Copy text. A frame may be refused the clipboard, and then the text is shown to copy by hand.
 * @param {string} text
 * @param {string} what
 * @param {Ui} ui
 */
export async function copy(text, what, ui) {
  try {
    await navigator.clipboard.writeText(text);
    ui.confirm(what);
  } catch {
    ui.notify(`The clipboard is not allowed here. Select this and copy it:\n\n${text}`);
  }
}

/**
 * @param {File | undefined} file
 * @param {Ui} ui
 */
export async function open(file, ui) {
  if (!file) return;
  if (file.size > LARGEST_FILE) {
    return ui.notify(`${file.name}: it is larger than 20 MB, the most that the page reads.`);
  }
  const content = await file.arrayBuffer().catch(() => undefined);
  if (!content) return ui.notify(`${file.name}: it could not be read. Is it a folder?`);
  ui.send({ id: "file", name: file.name, value: toBase64(new Uint8Array(content)) });
}

/** @param {Ui} ui */
export function pick(ui) {
  const input = document.createElement("input");
  input.type = "file";
  input.accept = ".json,.toml,.csv,.tsv,.txt,.urdf,.xml,.xacro";
  input.onchange = () => open(input.files?.[0], ui);
  input.click();
}

/**
 * Open what is dropped on the element, or pasted into it.
 * @param {EventTarget} scope
 * @param {Ui} ui
 * @param {AbortSignal} signal
 */
export function acceptFiles(scope, ui, signal) {
  /** @param {Event} event */
  const drag = (event) => {
    if (!(event instanceof DragEvent) || !event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    if (event.type === "drop") open(event.dataTransfer.files[0], ui);
  };
  /** @param {Event} event */
  const paste = (event) => {
    if (!(event instanceof ClipboardEvent) || event.defaultPrevented) return;
    const [source] = event.composedPath();
    if (source instanceof HTMLInputElement && source.type === "text") return;
    const text = event.clipboardData?.getData("text/plain");
    const file = text ? new File([text], "The pasted text") : event.clipboardData?.files[0];
    if (file) event.preventDefault();
    open(file, ui);
  };
  scope.addEventListener("dragover", drag, { signal });
  scope.addEventListener("drop", drag, { signal });
  scope.addEventListener("paste", paste, { signal });
}
