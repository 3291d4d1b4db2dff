// What Python sends (pykin/app/view/) and what it is sent (pykin/app/actions/action.py).

export type XY = [number, number];

export interface Action {
  id: string;
  value?: unknown;
  point?: XY;
  /** The size of a pixel in the arm's units. */
  pixel?: number;
  nudge?: XY;
  /** Part of a drag that is still going on. */
  live?: boolean;
  /** The first action of a drag. */
  first?: boolean;
  name?: string;
  /** It opens the scene that was open, for a new worker. */
  again?: boolean;
  /** For a worksheet's actions: see pykin/app/worksheets/actions.py. */
  student?: string;
  courseSite?: boolean;
  problem?: string;
  passed?: boolean;
  slip?: string;
}

export type Send = (action: Action) => void;

export interface Rail {
  turn: number;
  ends: XY[];
  /** Whether each end is a limit. If not, the rail goes on. */
  stops: boolean[];
}

/** The part of the workspace that a switch shows, and the words for it and for the rest. */
export interface Zones {
  name: string;
  on: boolean;
  loops: XY[][];
  keys: string[];
}

/** One thing on the stage. Which keys it has depends on its kind. */
export interface Shape {
  kind: "arm" | "line" | "ellipse" | "angle" | "axes" | "dot" | "label" | "handle";
  q: string;
  look: string;
  at: XY;
  points: XY[];
  size: XY;
  turn: number;
  sweep: number;
  /** In pixels. */
  radius: number;
  text: string;
  name: string;
  role: string;
  /** For a chain: each link as a line through its corners, and the rail of each that slides. */
  links?: XY[][];
  rails?: (Rail | null)[];
  /** The links' thickness. */
  width?: number;
  /** A ghost's opacity. */
  weight?: number;
  part?: string;
  branch?: string;
  angles?: string;
  /** The actions sent by a drag, by a click, and by the Delete key. */
  drag?: string;
  tap?: string;
  remove?: string;
}

export interface Row {
  cells: string[];
  id?: string;
  chosen?: boolean;
  q?: string;
  /** The first cell is a user's text, in which a dollar sign is a dollar sign. */
  plain?: boolean;
  dash?: number;
}

export interface Series {
  q: string;
  points: XY[];
  dash?: number;
  bold?: boolean;
  text?: string;
}

export interface Step {
  title: string;
  note: string;
  /** Lines of LaTeX, each led by its label. `\q{name}{...}` marks a quantity. */
  equations: string[][];
  q: string;
  current: boolean;
}

/** One thing in the panel. Which keys it has depends on its kind. */
export interface Block {
  kind: string;
  id: string;
  name: string;
  label: string;
  text: string;
  // biome-ignore lint/suspicious/noExplicitAny: each kind of control has its own type of value.
  value: any;
  q?: string;
  tone?: string;
  look?: string;
  unit?: string;
  hint?: string;
  words?: boolean;
  off?: boolean;
  /** The action that hands in what a field or an editor holds. Such a field sends as it is typed. */
  submit?: string;
  part?: string;
  slip?: string;
  alert?: boolean;
  /** How each step of a worksheet stands. */
  states: string[];
  givens: [string, string[]][];
  blocks: Block[];
  options: [string, string][];
  /** The least, the most and the step. */
  range: [number, number, number];
  head: [string, string][];
  rows: Row[];
  steps: Step[];
  pace: number;
  series: Series[];
  /** The left, right, bottom and top of a plot or map. */
  box: [number, number, number, number];
  log?: boolean;
  cursor?: number;
  marks?: { at: XY; q: string; look?: string; text?: string }[];
  /** Rectangles as SVG paths, in a square of `cells` units. */
  areas: { q: string; path: string; cells: number }[];
  arcs: { ring: number; from: number; to: number }[];
  ring: number;
  /** The names of a map's grid lines, across and up. */
  ticks: string[][];
  starter: string;
  /** The lengths, the angles and the target that a student's code works on. */
  scene: unknown;
}

export interface World {
  base: [number, number, number];
  reach: number;
  /** The centre and the span that the visitor chose, or nothing. */
  view: number[];
  /** Whether the lesson is about its figure, and not the whole workspace. */
  framed: boolean;
  canvas: string;
}

export interface Report {
  /** A better answer follows, once some work in slices is done. */
  provisional: boolean;
  fields: Record<string, string>;
  spoken: string;
  detail: { scene: string } & Record<string, unknown>;
}

/** An open worksheet. */
export interface Sheet {
  /** What Python needs next: the file at `address`, the student's stored work, or nothing. */
  awaits: "text" | "work" | "";
  address: string;
  title: string;
  varies: boolean;
  student: string;
  /** The scene names the student, so the name is not one to remember. */
  named: boolean;
  /** The open step's key. */
  step: string;
  /** What to store, and a count that grows with each answer. */
  work: string;
  answered: number;
  percent: number | null;
  complete: boolean;
}

export interface View {
  chrome: {
    title: string;
    theme: string;
    lessons: string[];
    lesson: string;
    panel: boolean;
    projector: boolean;
    units: string;
    links: number;
    instruction: string;
  };
  world: World;
  /** Outlines about the base, in reaches. */
  region: XY[][];
  zones: Zones | null;
  shapes: Shape[];
  /** `posed` says whether it is about the pose that `report` describes. */
  status: { name: string; text: string; posed: boolean };
  blocks: Block[];
  history: { undo: boolean; redo: boolean };
  /** `whole` is the link with a worksheet's text in it, if one is open. */
  share: { link: string; whole: string; title: string; blocks: Block[] } | null;
  sheet: Sheet | null;
  report: Report;
}

export interface Reply {
  view?: unknown;
  /** There is work left to do in slices. */
  busy?: boolean;
  error?: { id: string; text: string };
  notices?: string[];
  /** A remark that stays until the next action. */
  hint?: string;
  /** The detail of `pykin-answer`. */
  answer?: Record<string, unknown>;
  download?: { name: string; type: string; text: string; copy?: string };
}
