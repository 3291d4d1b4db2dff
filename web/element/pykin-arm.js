// <pykin-arm>: its attributes, properties and events. docs/embedding.md is the contract.

/** @import { Action, Report } from "../view.js" */
import { Page } from "./page.js";
import { identityOf, placeOf } from "./place.js";
import { Shell } from "./shell.js";

/**
 * A property's value as an attribute's text: [[-90, 90], null] is "-90:90,free".
 * @param {unknown} value
 * @returns {string | null}
 */
function asText(value) {
  if (value === null || value === undefined) return null;
  if (!Array.isArray(value)) return String(value);
  return value.map((item) => (Array.isArray(item) ? item.join(":") : (item ?? "free"))).join(",");
}

export class PykinArm extends HTMLElement {
  static observedAttributes = [...BUILD.fields, "scene"];

  static {
    for (const name of BUILD.fields) {
      Object.defineProperty(PykinArm.prototype, name, {
        get() {
          return this.getAttribute(name);
        },
        set(value) {
          const text = asText(value);
          if (text === null) this.removeAttribute(name);
          else this.setAttribute(name, text);
        },
      });
    }
  }

  #shell = new Shell(
    this,
    (report, action) => this.#settled(report, action),
    (detail) => {
      this.#page?.tell("pykin-answer", detail);
      this.#dispatch("pykin-answer", detail);
    },
  );
  /** @type {Page | undefined} */
  #page;
  /** @type {AbortController | undefined} */
  #connected;
  #reflecting = false;
  /** @type {string | undefined} */
  #identity;
  /** Attributes changed in this turn of the event loop, which go to Python together. */
  #changes = new Map();

  /** The whole scene, as the part of a link after the "#". */
  get scene() {
    return this.#shell.connection.link;
  }

  set scene(link) {
    this.setAttribute("scene", link);
  }

  connectedCallback() {
    this.#adoptEarlyProperties();
    this.#connected = new AbortController();
    const { signal } = this.#connected;
    const isPage = this.hasAttribute("page");
    if (isPage) this.#page = new Page(this.#shell, (values) => this.#assign(values), signal);
    this.#shell.attach(isPage ? Page.link() : this.#linkFromAttributes(), isPage, signal);
    if (isPage) return;
    // Its attributes follow the student's work, so only the first ones say which task it is.
    this.#identity ??= identityOf(this);
    this.#shell.expectedWork = { place: placeOf(this.#identity, signal) };
    const watcher = new IntersectionObserver((entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      watcher.disconnect();
      this.#shell.start();
    });
    watcher.observe(this);
    signal.addEventListener("abort", () => watcher.disconnect());
  }

  disconnectedCallback() {
    this.#connected?.abort();
  }

  /**
   * @param {string} name
   * @param {string | null} _old
   * @param {string | null} value
   */
  attributeChangedCallback(name, _old, value) {
    if (this.#reflecting || !this.#connected) return;
    if (!this.#changes.size) {
      queueMicrotask(() => {
        this.#assign(Object.fromEntries(this.#changes));
        this.#changes.clear();
      });
    }
    this.#changes.set(name, value);
  }

  /** @param {Record<string, unknown>} values */
  #assign({ scene, ...fields }) {
    const { send } = this.#shell.ui;
    const texts = Object.entries(fields).map(([name, value]) => [name, asText(value)]);
    if (scene !== undefined) send({ id: "open", value: asText(scene) ?? "" });
    if (texts.length) send({ id: "assign", value: Object.fromEntries(texts) });
  }

  #linkFromAttributes() {
    const given = BUILD.fields.filter((name) => this.hasAttribute(name));
    const parts = new URLSearchParams(given.map((name) => [name, this.getAttribute(name) ?? ""]));
    const scene = this.getAttribute("scene")?.replace(/^[^#]*#/, "");
    return `#${[scene, String(parts)].filter(Boolean).join("&")}`;
  }

  /** A property set before the element was defined would hide the real one. */
  #adoptEarlyProperties() {
    for (const name of PykinArm.observedAttributes.filter((n) => Object.hasOwn(this, n))) {
      const value = Reflect.get(this, name);
      Reflect.deleteProperty(this, name);
      this.#quietly(() => Reflect.set(this, name, value));
    }
  }

  /**
   * @param {Report} report
   * @param {Action} action
   */
  #settled(report, action) {
    this.#page?.settled(report, action.id === "open");
    // With more on its way to Python, this scene would undo the attributes that were just set.
    if (!this.#page && this.#shell.connection.idle) {
      this.#quietly(() => {
        for (const name of BUILD.fields) {
          const text = report.fields[name] ?? null;
          if (this.getAttribute(name) !== text) Reflect.set(this, name, text);
        }
      });
    }
    this.#dispatch("pykin-change", report.detail);
  }

  /** @type {(type: string, detail: unknown) => void} */
  #dispatch(type, detail) {
    const options = { detail: structuredClone(detail), bubbles: true, composed: true };
    this.dispatchEvent(new CustomEvent(type, options));
  }

  /** @param {() => void} change */
  #quietly(change) {
    this.#reflecting = true;
    change();
    this.#reflecting = false;
  }
}
