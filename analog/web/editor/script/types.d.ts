// What answer.py and edits.py exchange with the page. The pictures' own types are the explore page's.

/** An entry of the frame file, with whatever keys it has. */
// biome-ignore lint/suspicious/noExplicitAny: its keys are the schema's, which the server checks
type Entry = Record<string, any>;
type Pairs<T> = [string, T][];
type Path = (string | number)[];

interface Model {
  settings: Record<string, string>;
  materials: Pairs<Entry>;
  sections: Pairs<Entry>;
  nodes: Pairs<Vector>;
  members: Pairs<Entry>;
  supports: Pairs<string | string[] | Entry>;
  springs: Pairs<Entry>;
  combinations: Pairs<Record<string, number>>;
  loads: Entry[];
}

/** Nodes and members, by name. */
interface Parts {
  nodes: string[];
  members: string[];
}

interface Message extends Parts {
  level: "hint" | "warning" | "error";
  text: string;
  line: number | null;
}

/** Text that is no frame has only messages, and a frame that is not solved has no summary. */
interface Answer {
  stale?: boolean;
  messages: Message[];
  model?: Model;
  cases?: string[];
  case?: string;
  data?: Data;
  summary?: { sentences: string[]; largest: string[][] };
  /** Each joint's translation in a mechanism. */
  motion?: Vector[] | null;
}

type Edit =
  | { type: "put"; path: Path; value: unknown }
  | { type: "move"; node: string; to: (number | null)[] }
  | { type: "draw"; start: Vector; end: Vector; section: string | null; truss: boolean }
  | { type: "join"; at: Vector }
  | ({ type: "delete" } & Parts)
  | { type: "kind"; kind: string };

/** A text from the server, with the warnings that reading it earned. */
interface Contents {
  text: string;
  version: string;
  warnings: string[];
}

/** The plane in which one draws: where the coordinate along the `normal` axis has this `level`. */
interface Plane {
  normal: number;
  level: number;
}

/** What lies under the pointer. `point` is snapped to a node, a member or the grid. */
interface Hit {
  point: Vector | null;
  node?: string;
  member?: string;
  /** The end of that member which is nearer. */
  end?: "start" | "end";
}

/** What a tool or a panel may use of the editor. */
interface Desk {
  model: Model;
  data: Data;
  cases: string[];
  /** The case that is shown, or the combination. */
  shownCase: string;
  selection: Parts;
  /** Edits with the same `step` are undone together. */
  edit(edits: Edit[], step?: string): void;
  select(parts: Parts): void;
  /** Once the edits that were asked for are made. */
  showCase(name: string): void;
}
