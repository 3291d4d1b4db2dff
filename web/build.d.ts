// What tools/bundle.js provides.

declare const BUILD: {
  single: boolean;
  /** The size in bytes of each file that the page downloads itself. */
  sizes: Record<string, number>;
  /** Where Pyodide's own wheels are. */
  distribution: string;
  /** The names of a scene's fields. */
  fields: string[];
};
declare const FIRST_VIEW: import("./view.js").View;
declare const SITE: { folder: string; files: Record<string, number> };

declare module "*.css" {
  const text: string;
  export default text;
}
declare module "*.woff2" {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}
declare module "pyodide/pyodide.asm.mjs";
