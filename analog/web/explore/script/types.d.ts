// What data.py writes into the page, and what the modules pass to each other.

type Vector = number[];
/** A row of packed numbers, one for each run: n + 1 for row n, its negative for that row negated, and 0 for zeros. */
type Ref = number;
/** "x", "y" or "z" for the rotations about that axis, or "sways". */
type Network = string;

/** Lists of six go from ux to rz. All but `moved` and `reaction` are in the joint's own `axes`, of translation and of rotation. */
interface Joint {
  name: string;
  point: Vector;
  axes: Vector[][];
  held: boolean[];
  sprung: boolean;
  moved: Ref[];
  reaction: Ref[];
  ownMoved: Ref[];
  load: Ref[];
  spring: Ref[];
  /** What a support or a prop applies. */
  holding: Ref[];
}

/** `points` and the lists after it have an entry for each station, and refer to the `drawn` numbers. */
interface Member {
  name: string;
  joints: number[];
  truss: boolean;
  hinged: boolean[];
  forces: Ref[][];
  ownForces: Ref[][];
  tension: Ref;
  /** What N to Mz are multiplied by for the reader. */
  signs: number[];
  points: Vector[];
  /** Local x, y and z. A straight member has just one set. */
  axes: Vector[][];
  deflections: Ref[][];
  sectionForces: Ref[][];
}

// These four are those of solvers/circuit/readout.py.
interface CircuitNode {
  joint: number;
  direction: number;
  network: Network;
  sign: number;
  sway: string | null;
  volts: Ref;
}
interface Port {
  node: number;
  end: number;
  sign: number;
  emf: Ref;
  amperes: Ref;
}
interface Resistor {
  role: "arm" | "leg" | "twist" | "branch";
  ohms: number | null;
  amperes: Ref;
  ratios: number[];
  emf: Ref;
}
interface Part {
  kind: "star" | "twist" | "coupled" | "link";
  member: number | null;
  ports: Port[];
  resistors: Resistor[];
}

interface Load {
  kind: string;
  points: Vector[];
  vectors: Vector[];
}

interface Sway {
  name: string;
  joint: number;
  direction: number;
  reach: number;
  /** For each case, the sway at which the props are slack. */
  targets: number[];
  force: Ref;
}

/** The runs are the cases, then the sways, and then the modes. */
interface Data {
  kind: string;
  /** Whether moments are written with the sign that the file asks for. */
  signed: boolean;
  units: Record<string, string>;
  directions: number[];
  up: number;
  view: Vector[];
  typicalLength: number;
  joints: Joint[];
  members: Member[];
  closed: boolean;
  networks: Network[];
  mirrored: Network[];
  nodes: CircuitNode[];
  parts: Part[];
  cases: { name: string; loads: Load[]; heated: number[] }[];
  combinations: { name: string; factors: number[] }[];
  loadReach: number;
  sways: Sway[];
  /** Of the modes, in Hz. In a mode's run, each joint's `load` is the inertia. */
  frequencies: number[];
  runs: number;
  readings: string;
  drawn: string;
}

/** The runs, each times its weight, added up. */
interface Mix {
  weights: number[];
  read(ref: Ref): number;
  drawn(ref: Ref): number;
}
/** Runs past the last weight are off. */
type Mixer = (weights: number[]) => Mix;

/** The largest magnitude of each kind, to which the pictures are scaled. */
interface Peaks {
  deflection: number;
  moment: number;
  shear: number;
  tension: number;
  translation: number;
  rotation: number;
  propForce: number;
}

/** A joint or a member, which is in both pictures. */
interface Twin {
  kind: "joint" | "member";
  index: number;
}

interface Slice {
  name: string;
  members: number[];
}

/** What the reader has set. */
interface State {
  step: string;
  phase: number;
  factors: number[];
  /** The factors to which the loads return after the phases. */
  wanted: number[];
  amounts: number[];
  mode: number;
  /** In degrees of the mode's cycle. */
  angle: number;
  paused: boolean;
  network: Network;
  /** Whether the frame's diagrams are of all the axes, and not only the network's. */
  allAxes?: boolean;
  slice: Slice;
  chosen: Twin;
  hovered: Twin | null;
}

/** All that a picture or a table is made from. */
interface Scene {
  data: Data;
  state: State;
  mix: Mix;
  peaks: Peaks;
}

/** The middle of a member's symbols, as a fraction of its line, and the way that its leg points. */
interface Hub {
  at: number;
  heading: Vector;
}

type Project = (point: Vector) => Vector;
type Attributes = Record<string, string | number>;

interface Label {
  at: Vector;
  text: string;
  style: string;
  /** Higher ranks get the first choice of room. */
  rank: number;
  attributes?: Attributes;
}
